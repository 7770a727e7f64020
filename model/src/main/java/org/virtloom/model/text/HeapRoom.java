package org.virtloom.model.text;

/**
 * Says before a file is parsed whether the result will fit in the heap. A file's own limit holds on any usual computer, so
 * this matters only where Java was given little memory. One room can serve several files that are kept together.
 */
public final class HeapRoom {
    /** The characters that each make an object when they are parsed, and the most that one of those takes. */
    public enum Format {
        XML("<=", 256, "files.xmlBeyondHeap"),
        /** The simulator keeps a running machine's document twice, and the window more beside it. */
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

    /** Gives the content back, if there is room for it. */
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
