// One corner of a patch: a triangle in a face's domain, whose sides on the border are curved.

out Corner {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec4 bulge; // Of the side that starts here.
    flat ivec3 records; // The face; the segment that starts here, or -1; whether it is this side.
} corner;

void main() {
    vec4 data = texel(2 * gl_VertexID);
    int face = int(data.z);
    int segment = data.w == 0.0 ? -1 : int(texel(face).y) + 4 * (int(abs(data.w)) - 1);
    Shape shape = shapeAt(face, data.xy);
    corner.position = segment < 0 ? shape.point : texel(segment).xyz;
    corner.normal = shape.normal;
    corner.uv = data.xy;
    corner.bulge = texel(2 * gl_VertexID + 1);
    corner.records = ivec3(face, segment, data.w > 0.0);
}
