package org.virtloom.model.domain;

/** The formats of a core dump that debuggers can read. */
public enum DumpFormat {
    ELF(0, "elf"),
    KDUMP_ZLIB(1, "kdump-zlib"),
    WINDOWS(4, "win-dmp");

    private final int code;
    private final String virshWord;

    DumpFormat(int code, String virshWord) {
        this.code = code;
        this.virshWord = virshWord;
    }

    public int code() {
        return code;
    }

    public String virshWord() {
        return virshWord;
    }
}
