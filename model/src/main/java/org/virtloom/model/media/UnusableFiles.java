package org.virtloom.model.media;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;

/** Recognizes the files that libvirt cannot use as a disk, and tells the user what to do about each. */
public final class UnusableFiles {
    /** {@code tool} is QEMU's name of a format, or the command that unpacks an archive. */
    private record Kind(int at, String magic, String name, String tool) {}

    private static final List<Kind> IMAGES = List.of(
            new Kind(0, "vhdxfile", "VHDX", "vhdx"),
            new Kind(0, "WithoutFreeSpace", "Parallels", "parallels"),
            new Kind(0, "WithouFreSpacExt", "Parallels", "parallels"),
            new Kind(0, "Bochs Virtual HD Image", "Bochs", "bochs"),
            new Kind(0, "#!/bin/sh\n#V2.0 Format", "cloop", "cloop"));
    private static final List<Kind> ARCHIVES = List.of(
            new Kind(257, "ustar", "tar", "tar -xf"),
            new Kind(0, "PK\u0003\u0004", "zip", "unzip"),
            new Kind(0, "7z\u00bc\u00af'\u001c", "7z", "7z x"),
            new Kind(0, "Rar!\u001a\u0007", "RAR", "unrar x"),
            new Kind(0, "\u0004\"M\u0018", "LZ4", "lz4 -d"),
            new Kind(0, "\u0089LZO\0", "LZO", "lzop -d"),
            new Kind(0, "LZIP\u0001", "lzip", "lzip -dk"),
            new Kind(0, "P*M\u0018", "zstd", "zstd -dk"));
    private static final Map<String, String> OTHERS = Map.of(
            "%PDF-", "PDF",
            "\u0089PNG\r\n", "PNG",
            "\u00ff\u00d8\u00ff\u00e0", "JPEG",
            "\u00ff\u00d8\u00ff\u00e1", "JPEG",
            "\u007fELF", "ELF",
            "MSWIM\0\0\0", "WIM",
            "VMA\0\0\0\0\u0001", "Proxmox VMA",
            "LibvirtQemudSave", "libvirt save",
            "d8:announce", "BitTorrent");
    private static final Pattern WEB_PAGE = Pattern.compile("(?is)\\s*(<\\?xml.{0,200}?)?<(!doctype html|html)");

    private UnusableFiles() {}

    public static boolean isTar(byte[] start) {
        return Magic.has(start, 257, "ustar");
    }

    /** Throws if the first bytes are those of such a file. */
    static void refuse(byte[] head, String file) throws InputException {
        for (Kind image : IMAGES) {
            if (Magic.has(head, image.at(), image.magic())) {
                throw foreign(image.name(), image.tool(), file);
            }
        }
        for (Kind archive : ARCHIVES) {
            if (Magic.has(head, archive.at(), archive.magic())) {
                throw new InputException(Text.of(
                        "media.archive", archive.name(), archive.tool() + " " + ShellWords.join(List.of(file))));
            }
        }
        Compression compression = Compression.of(head);
        if (compression != Compression.NONE) {
            throw new InputException(Text.of("media.archive", compression.program(), compression.command(file)));
        }
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (Magic.has(head, 0, other.getKey())) {
                throw new InputException(Text.of("media.otherFile", other.getValue()));
            }
        }
        if (WEB_PAGE.matcher(DecodedText.of(head).text()).lookingAt()) {
            throw new InputException(Text.of("media.webPage"));
        }
    }

    static InputException foreign(String name, String format, String file) {
        return new InputException(Text.of("media.foreign", name, conversion(format, file)));
    }

    /** Such an image is rejected: on the host, its header could name a file that a guest must not read. */
    static InputException needingOthers(String format, String file) {
        // QEMU does not follow the parents of these two, and would give a disk with gaps.
        return new InputException(
                Set.of("vdi", "vpc").contains(format)
                        ? Text.of(
                                "media.needsOthers",
                                ShellWords.join(
                                        List.of("VBoxManage", "clonemedium", file, file + ".vdi", "--format", "VDI")))
                        : Text.of("media.needsOthers", conversion(format, file)));
    }

    private static String conversion(String format, String file) {
        return ShellWords.join(List.of("qemu-img", "convert", "-f", format, "-O", "qcow2", file, file + ".qcow2"));
    }
}
