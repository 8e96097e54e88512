layout(triangles, equal_spacing, ccw) in;

in vec2 cornerUv[];
in vec4 cornerBulge[];
in ivec3 cornerRecords[];

out vec3 position;
out vec3 normal;
out vec2 curvature;
out vec2 uv;
flat out int face;
flat out vec3 faceColour;

// How far a curved side carries the parameter from the straight triangle.
vec2 bulge(vec4 side, float s, float t) {
    return s * t * (side.xy + (s - t) * side.zw);
}

void main() {
    vec3 b = gl_TessCoord;
    face = cornerRecords[0].x;
    faceColour = texel(face + 2).rgb;
    precise vec2 straight = b.x * cornerUv[0] + b.y * cornerUv[1] + b.z * cornerUv[2];
    uv = straight + (bulge(cornerBulge[0], b.x, b.y) + bulge(cornerBulge[1], b.y, b.z) +
                     bulge(cornerBulge[2], b.z, b.x));
    Shape shape = shapeAt(face, uv);
    normal = shape.normal;
    curvature = shape.curvature;

    // On the border the position comes from the edge, which the neighbour shares.
    int segment = -1;
    vec2 along;
    for (int i = 0; i < 3; ++i) {
        bool onSide = cornerRecords[i].z != 0 && b[(i + 2) % 3] == 0.0;
        if (onSide || (b[i] == 1.0 && cornerRecords[i].y >= 0)) {
            segment = cornerRecords[i].y;
            along = vec2(b[i], b[(i + 1) % 3]);
        }
    }
    position = segment < 0 ? shape.point : segmentPoint(segment, along.x, along.y);
    gl_Position = clipOf(position);
}
