#version 410 core

in float height;
out vec4 pixel;

void main() {
    pixel = vec4(mix(vec3(0.835, 0.850, 0.880), vec3(0.972, 0.976, 0.988), height), 1.0);
}
