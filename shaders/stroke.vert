// Each vertex is one segment of an edge or a curve.

out int segment;

void main() {
    segment = 4 * gl_VertexID;
}
