#version 410 core

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 colour;
layout(location = 3) in vec3 sides;
layout(location = 4) in vec2 uv;
layout(location = 5) in float group;

uniform mat4 view;
uniform mat4 projection;
uniform vec4 clip;
uniform float highlight;

out vec3 viewNormal;
out vec4 paint;
flat out float glow;
out vec3 toSides;
out vec2 chart;

void main() {
    viewNormal = mat3(view) * normal;
    paint = colour;
    glow = group > 0.0 && group == highlight ? 0.75 : 0.0;
    toSides = sides;
    chart = uv;
    gl_ClipDistance[0] = dot(clip, vec4(position, 1.0));
    gl_Position = projection * view * vec4(position, 1.0);
}
