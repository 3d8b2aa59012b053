# Prints a channel of 2200 x 410 x 10 mm round a cylinder of radius 50 as OBJ, with named faces.
function vertex(x, y) { printf "v %.9f %.9f 0\nv %.9f %.9f 10\n", x, y, x, y }
# Outline point i has the vertices 2i+1 at the back and 2i+2 at the front: first the circle's, then four corners.
function wall(name, i, j) { printf "g %s\nf %d %d %d %d\n", name, 2 * i + 1, 2 * j + 1, 2 * j + 2, 2 * i + 2 }
function flat(i, j, k) {
	printf "g front\nf %d %d %d\ng back\nf %d %d %d\n", 2 * i + 2, 2 * j + 2, 2 * k + 2, 2 * k + 1, 2 * j + 1, 2 * i + 1
}
BEGIN {
	n = 256; step = 8 * atan2(1, 1) / n
	for (i = 0; i < n; i++) vertex(200 + 50 * cos(i * step), 200 + 50 * sin(i * step))
	vertex(2200, 410); vertex(0, 410); vertex(0, 0); vertex(2200, 0)
	split("walls inlet walls outlet", side)
	for (i = 0; i < n; i++) {
		wall("cylinder", (i + 1) % n, i)
		flat((i + 1) % n, i, n + int(4 * i / n))
	}
	for (k = 0; k < 4; k++) {
		wall(side[k + 1], n + k, n + (k + 1) % 4)
		flat((k + 1) * n / 4 % n, n + k, n + (k + 1) % 4)
	}
}
