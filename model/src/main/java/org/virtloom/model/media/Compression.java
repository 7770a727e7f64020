package org.virtloom.model.media;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.ShellWords;

/** The compression formats that can be decompressed while a file is read. */
public enum Compression {
    NONE("", ""),
    GZIP("1f8b08", "gzip"),
    XZ("fd377a585a00", "xz"),
    ZSTD("28b52ffd", "zstd"),
    BZIP2("425a68", "bzip2");

    private final String magic;
    private final String program;

    Compression(String magic, String program) {
        this.magic = magic;
        this.program = program;
    }

    public static Compression of(byte[] start) {
        String found = HexFormat.of().formatHex(start, 0, Math.min(8, start.length));
        return Stream.of(GZIP, XZ, ZSTD, BZIP2)
                .filter(kind -> found.startsWith(kind.magic))
                .findFirst()
                .orElse(NONE);
    }

    /** A file's name without its compression suffix. */
    public static String unpackedName(String name) {
        return name.replaceFirst("(?i)(?<=.)\\.(gz|xz|zstd?|bz2)$", "");
    }

    public String program() {
        return program;
    }

    /** The command that unpacks a file and keeps it. */
    public String command(String file) {
        return ShellWords.join(List.of(program, "-dk", file));
    }
}
