# Prints a pipe of radius 10 and length 100 along Z as OBJ, with the faces inlet, outlet and wall.
BEGIN {
	n = 96
	for (i = 0; i < n; i++) {
		x = 10 * cos(8 * atan2(1, 1) * i / n); y = 10 * sin(8 * atan2(1, 1) * i / n)
		printf "v %.9f %.9f 0\nv %.9f %.9f 100\n", x, y, x, y
	}
	print "v 0 0 0\nv 0 0 100"
	for (i = 0; i < n; i++) {
		a = 2 * i + 1; b = 2 * ((i + 1) % n) + 1
		printf "g inlet\nf %d %d %d\ng outlet\nf %d %d %d\n", 2 * n + 1, b, a, 2 * n + 2, a + 1, b + 1
		printf "g wall\nf %d %d %d %d\n", a, b, b + 1, a + 1
	}
}
