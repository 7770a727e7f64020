package org.virtloom.model.media;

import java.util.List;

/**
 * How an image is stored.
 *
 * @param bytes its length as it is stored; 0 where that is not known
 * @param parts where an appliance keeps it; empty for an image that is a whole file or volume
 */
public record Packing(Compression compression, long bytes, List<FilePart> parts) {
    public static final Packing PLAIN = new Packing(Compression.NONE, 0, List.of());

    public boolean isCompressed() {
        return compression != Compression.NONE;
    }
}
