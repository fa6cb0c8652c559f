#version 450 core
// A shadow map needs only the depth.

void main() {}
