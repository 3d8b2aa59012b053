# Prints a ball of radius 8 as OBJ, with the one face ball.
function at(ring, i) { return ring == 0 ? 1 : ring == rings ? 2 : 3 + (ring - 1) * n + i % n }
BEGIN {
	n = 96; rings = n / 2; step = 8 * atan2(1, 1) / n
	print "v 0 0 8\nv 0 0 -8"
	for (r = 1; r < rings; r++)
		for (i = 0; i < n; i++)
			printf "v %.9f %.9f %.9f\n", 8 * sin(r * step) * cos(i * step), 8 * sin(r * step) * sin(i * step), 8 * cos(r * step)
	print "g ball"
	for (r = 1; r < rings; r++)
		for (i = 0; i < n; i++)
			printf "f %d %d %d\nf %d %d %d\n", at(r - 1, i), at(r, i), at(r, i + 1), at(r, i), at(r + 1, i + 1), at(r, i + 1)
}
