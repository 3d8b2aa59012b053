# Prints a plate of 200 x 100 x 5 with a hole of radius 3 as OBJ, with the faces left, right, hole and free.
function at(ring, i) { return 4 * (i % n) + ring }
function side(name, a, b, i) { printf "g %s\nf %d %d %d %d\n", name, at(a, i), at(a, i + 1), at(b, i + 1), at(b, i) }
BEGIN {
	n = 256
	for (i = 0; i < n; i++) {
		c = cos(8 * atan2(1, 1) * i / n); s = sin(8 * atan2(1, 1) * i / n)
		far = sqrt(c * c > s * s ? c * c : s * s)
		printf "v %.9f %.9f 0\nv %.9f %.9f 0\n", 3 * c, 3 * s, 100 * c / far, 50 * s / far
		printf "v %.9f %.9f 5\nv %.9f %.9f 5\n", 100 * c / far, 50 * s / far, 3 * c, 3 * s
	}
	split("right free free left left free free right", rim)
	for (i = 0; i < n; i++) {
		side("free", 1, 2, i); side(rim[1 + int(8 * i / n)], 2, 3, i); side("free", 3, 4, i); side("hole", 4, 1, i)
	}
}
