#version 410 core

in vec3 viewNormal;
in vec4 paint;
flat in float glow;
in vec3 toSides;
in vec2 chart;

uniform float density; // pixels per point
uniform float edges;   // how dark mesh edges are, 0 to 1
uniform float checker; // how dark the checkerboard is, 0 to 1
uniform float stripes; // 1 to draw slanted bands with a white edge, and leave gaps between them

out vec4 pixel;

// The lights move with the camera, and wrap around so that no label colour turns black.
vec3 shade(vec3 base, vec3 n) {
    vec3 key = normalize(vec3(-0.40, 0.62, 0.68));
    float lit = 0.52 + 0.36 * max(dot(n, key) * 0.75 + 0.25, 0.0) + 0.18 * max(n.z, 0.0) + 0.04 * n.y;
    float gloss = pow(max(dot(n, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
    return base * lit + 0.05 * gloss;
}

// One on an edge and zero beside it. Edges fade where triangles are too small to tell apart.
float onEdge() {
    vec3 perPixel = fwidth(toSides) + 1e-6;
    vec3 away = toSides / perPixel;
    float line = 1.0 - smoothstep(0.0, 1.1 * density, min(away.x, min(away.y, away.z)));
    return line * clamp(0.2 / max(perPixel.x, max(perPixel.y, perPixel.z)), 0.25, 1.0);
}

// The checkerboard, averaged over the pixel.
float onDarkSquare() {
    vec2 w = fwidth(chart) + 1e-4;
    vec2 s = 2.0 * (abs(fract((chart - 0.5 * w) * 0.5) - 0.5) - abs(fract((chart + 0.5 * w) * 0.5) - 0.5)) / w;
    return 0.5 - 0.5 * s.x * s.y;
}

void main() {
    vec3 n = normalize(viewNormal);
    vec3 base = paint.rgb;
    if (!gl_FrontFacing) { // the inside, seen through a hole
        n = -n;
        base *= 0.7;
    }
    if (checker > 0.0) base = mix(mix(base, vec3(1.0), 0.6), base * 0.85, checker * onDarkSquare());
    base = mix(base, vec3(1.0, 0.95, 0.35), glow);
    if (edges > 0.0) base = mix(base, vec3(0.08, 0.09, 0.12), edges * onEdge());
    float band = stripes * fract((gl_FragCoord.x + gl_FragCoord.y) / (14.0 * density));
    if (band > 0.55) base = vec3(1.0);
    pixel = vec4(shade(base, n), band > 0.7 ? 0.0 : paint.a);
}
