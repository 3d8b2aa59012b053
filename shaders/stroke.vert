#version 410 core
// Each instance is a screen-space rectangle around one stroke.

layout(location = 0) in vec3 from;
layout(location = 1) in vec3 to;
layout(location = 2) in vec3 normal;
layout(location = 3) in vec4 left;
layout(location = 4) in vec4 right;
layout(location = 5) in float width;

uniform mat4 view;
uniform mat4 projection;
uniform vec4 clip;
uniform vec2 size;     // of the view, in pixels
uniform float density; // pixels per point
uniform float rim;     // above 0 in the pass that draws outlines: their width in points
uniform float ghost;   // above 0 in the pass that draws hidden parts: their opacity

noperspective out vec2 local; // pixels along the stroke, and to its right
flat out vec2 extent;         // its length and radius in pixels
flat out vec4 leftPaint;
flat out vec4 rightPaint;

vec3 towardEye(vec3 p) { return projection[3][3] == 1.0 ? vec3(0.0, 0.0, 1.0) : normalize(-p); }

// Sliding a point toward the eye keeps its place on screen and lifts it out of the surface.
vec4 lifted(vec3 p, float pixels) {
    float perPixel = 2.0 * (projection * vec4(p, 1.0)).w / (projection[1][1] * size.y);
    return projection * vec4(p + towardEye(p) * pixels * perPixel, 1.0);
}

void main() {
    vec3 p = (view * vec4(from, 1.0)).xyz;
    vec3 q = (view * vec4(to, 1.0)).xyz;
    float facing = normal == vec3(0.0) ? 0.6 : dot(mat3(view) * normal, towardEye(p));
    float lift = (0.5 * width + 1.5) * density * 1.3 / max(facing, 0.3);
    vec4 a = lifted(p, lift);
    vec4 b = lifted(q, lift);

    float radius = (0.5 * width + rim) * density;
    vec2 span = (b.xy / b.w - a.xy / a.w) * 0.5 * size;
    float len = length(span);
    vec2 along = len > 1e-3 ? span / len : vec2(1.0, 0.0);
    float end = float(gl_VertexID >> 1);
    float cap = ghost > 0.0 && from != to ? 0.0 : radius + 1.0; // translucent caps would overlap
    vec2 reach = vec2((2.0 * end - 1.0) * cap, (2.0 * float(gl_VertexID & 1) - 1.0) * (radius + 1.0));

    local = vec2(end * len, 0.0) + reach;
    extent = vec2(len, radius);
    vec4 dark = vec4(0.09, 0.10, 0.14, 1.0);
    vec4 fade = vec4(1.0, 1.0, 1.0, ghost > 0.0 ? ghost : 1.0);
    leftPaint = rim > 0.0 ? dark : left * fade;
    rightPaint = rim > 0.0 ? dark : right * fade;

    gl_ClipDistance[0] = dot(clip, vec4(end > 0.0 ? to : from, 1.0));
    gl_Position = end > 0.0 ? b : a;
    gl_Position.xy += (along * reach.x + vec2(along.y, -along.x) * reach.y) * 2.0 / size * gl_Position.w;
    // A stroke on the far side of a thin wall must not be lifted through it.
    if (min(a.w, b.w) <= 0.0 || (facing < -0.25 && ghost == 0.0)) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
