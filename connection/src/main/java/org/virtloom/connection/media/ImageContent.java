package org.virtloom.connection.media;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.check.Finding;
import org.virtloom.model.media.Completeness;
import org.virtloom.model.media.Compression;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.media.RawLayout;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** The detected format and compression of a local or remote image. */
public record ImageContent(ImageHeader header, Compression compression, List<Finding> findings) {
    private static final int PIECE = 128 << 10;

    /**
     * Reads the start, the end and the tables. A truncated compressed image is detected only when it is unpacked.
     *
     * @param file the file name to use in messages and suggested commands
     */
    public static ImageContent of(ImageBytes stored, String file) throws InputException {
        Compression compression = Compression.NONE;
        try {
            byte[] start = stored.read(0, ImageHeader.LENGTH);
            compression = Compression.of(start);
            return compression == Compression.NONE ? plain(stored, start, file) : packed(stored, compression, file);
        } catch (IOException e) {
            throw new InputException(Unpacking.explain(e, compression, file));
        }
    }

    /** Rejects a file that was detected as raw although its extension names another format. */
    void requireAsNamed(String name) throws InputException {
        Matcher ending = Pattern.compile("(?i)(?<!-flat|-f\\d{3})\\.(vmdk|vdi|vhdx?|qcow2|ova|ovf|xz|gz|zst|bz2)$")
                .matcher(compression == Compression.NONE ? name : Compression.unpackedName(name));
        if (!header.format().equals("raw") || !ending.find()) {
            return;
        }
        if (ending.group(1).equalsIgnoreCase("vhd")) {
            // The footer of a compressed VHD cannot be seen yet.
            if (compression == Compression.NONE) {
                throw new InputException(Text.of("media.noFooter"));
            }
        } else if (findings.stream().anyMatch(doubt -> doubt.id().equals("image-unrecognised"))) {
            throw new InputException(Text.of("media.notAsNamed", ending.group()));
        }
    }

    private static ImageContent plain(ImageBytes stored, byte[] start, String file) throws IOException, InputException {
        ImageHeader header = ImageHeader.of(start, stored.length(), file);
        if (header.format().equals("raw")) {
            header = header.endingIn(stored.tail(ImageHeader.FOOTER), file);
        }
        new Completeness(stored).require(header.format());
        return new ImageContent(header, Compression.NONE, doubts(header, start, stored.length(), file));
    }

    private static ImageContent packed(ImageBytes stored, Compression compression, String file)
            throws IOException, InputException {
        byte[] start;
        try (InputStream unpacked = Unpacking.of(compression, stored.stream(PIECE))) {
            start = unpacked.readNBytes(ImageHeader.LENGTH);
        }
        if (start.length == 0) {
            throw new InputException(Text.of("media.emptyPacking"));
        }
        long known = start.length < ImageHeader.LENGTH
                ? start.length
                : compression == Compression.XZ ? Unpacking.lengthInXz(stored) : Long.MAX_VALUE;
        ImageHeader header;
        try {
            header = ImageHeader.of(start, known, Compression.unpackedName(file));
        } catch (InputException refused) {
            throw new InputException(Text.of("media.insidePacking", compression.command(file), refused.text()));
        }
        if (header.capacity() == Long.MAX_VALUE) {
            header = new ImageHeader(
                    header.format(),
                    header.isDisc() ? Completeness.discBytes(start) : RawLayout.claimedBytes(start),
                    header.label());
        }
        return new ImageContent(header, compression, doubts(header, start, known, file));
    }

    private static List<Finding> doubts(ImageHeader header, byte[] start, long length, String file) {
        return header.format().equals("raw")
                ? RawLayout.doubts(start, length, file.replaceFirst(".*[/\\\\]", ""))
                : List.of();
    }
}
