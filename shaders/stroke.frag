#version 410 core

noperspective in vec2 local;
flat in vec2 extent;
flat in vec4 leftPaint;
flat in vec4 rightPaint;

out vec4 pixel;

void main() {
    float away = length(vec2(local.x - clamp(local.x, 0.0, extent.x), local.y));
    pixel = mix(leftPaint, rightPaint, clamp(local.y + 0.5, 0.0, 1.0));
    pixel.a *= clamp(extent.y + 0.5 - away, 0.0, 1.0);
}
