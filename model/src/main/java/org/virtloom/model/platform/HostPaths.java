package org.virtloom.model.platform;

import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Paths on a libvirt host, which follow its rules and not this computer's. */
public final class HostPaths {
    private HostPaths() {}

    public static void requireAbsolute(String text) throws InputException {
        if (!text.startsWith("/")) {
            throw new InputException(Text.of("files.path.relative"));
        }
    }

    /** Parses a file path that the user typed. */
    public static String parse(String text) throws InputException {
        requireAbsolute(text);
        if (text.endsWith("/") || text.endsWith("/.")) {
            throw new InputException(Text.of("files.path.folder"));
        }
        // Where ".." leads depends on links on the host, so such a path could not be compared with the disks'.
        if ((text + "/").contains("/../") || text.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(Text.of("files.path.indirect"));
        }
        return normal(text);
    }

    /** Anything but a path, such as a URL, stays as it is. */
    public static String normal(String path) {
        return path.startsWith("/") ? path.replaceAll("/\\.(?=/)", "").replaceAll("/+", "/") : path;
    }

    public static String folder(String path) {
        int slash = path.lastIndexOf('/');
        return slash == 0 ? "/" : path.substring(0, Math.max(0, slash));
    }

    public static String fileName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** Whether the path names a device or something of the kernel's, rather than a file. */
    public static boolean isSpecial(String path) {
        return Stream.of("/dev/", "/proc/", "/sys/").anyMatch(path::startsWith);
    }

    public static boolean isFile(String path) {
        return path.startsWith("/") && !isSpecial(path);
    }
}
