in vec3 position;
in vec3 normal;
in vec2 curvature;
in vec2 uv;
flat in int face;
flat in vec3 faceColour;

#ifdef READ_BACK
layout(location = 0) out vec4 pointAndFace;
layout(location = 1) out vec4 normalAndSide;
layout(location = 2) out vec4 uvAndCurvature;
#else
out vec4 colour;
#endif

void main() {
#ifdef PER_PIXEL
    Shape shape = shapeAt(face, uv);
#else
    Shape shape = Shape(position, normalize(normal), curvature);
#endif
#ifdef READ_BACK
    pointAndFace = vec4(shape.point, face);
    normalAndSide = vec4(shape.normal, gl_FrontFacing == (texel(face + 1).w > 0.0));
    uvAndCurvature = vec4(uv, shape.curvature);
#else
    colour = vec4(look(shape, faceColour), 1.0);
#endif
}
