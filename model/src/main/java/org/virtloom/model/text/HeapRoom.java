package org.virtloom.model.text;

/**
 * Estimates, before a file is parsed, whether the result will fit in the heap. The size limits of files are enough on a
 * normal computer, so this matters only if Java has little memory. One instance can count several files that are kept
 * in memory together.
 */
public final class HeapRoom {
    /** For each format, the characters that start an object when parsed, and the most bytes that one object needs. */
    public enum Format {
        XML("<=", 256, "files.xmlBeyondHeap"),
        /** The simulator keeps two copies of a running machine's XML, and the window keeps more data about it. */
        HOST_FILE("<=", 512, "files.xmlBeyondHeap"),
        JSON(",[{", 256, "files.jsonBeyondHeap");

        private final String marks;
        private final int bytesEach;
        private final String refusal;

        Format(String marks, int bytesEach, String refusal) {
            this.marks = marks;
            this.bytesEach = bytesEach;
            this.refusal = refusal;
        }
    }

    // The bytes, their text, the parser's buffer and the result.
    private static final int COPIES = 12;

    private final long heapBytes = Runtime.getRuntime().maxMemory();
    private long taken;

    /** Returns the content, or throws if the parsed result would not fit in the heap. */
    public byte[] take(byte[] content, Format format) throws InputException {
        long marks = 0;
        for (byte unit : content) {
            marks += format.marks.indexOf(unit) < 0 ? 0 : 1;
        }
        taken += (long) COPIES * content.length + marks * format.bytesEach;
        if (taken > heapBytes) {
            throw new InputException(Text.of(format.refusal, heapBytes >> 20));
        }
        return content;
    }
}
