package org.virtloom.model.os;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the lists of SHA-256 and SHA-512 checksums that publishers put beside their images. */
public final class Checksums {
    private static final Pattern SUM = Pattern.compile("(?<![\\w.-])(\\p{XDigit}{128}|\\p{XDigit}{64})(?![\\w.-])");

    private Checksums() {}

    /** The files that may have a file's checksum, in its folder. */
    public static List<String> placesFor(String file) {
        return List.of(
                "SHA256SUMS",
                "SHA512SUMS",
                file + ".sha256",
                file + ".sha512",
                file + ".CHECKSUM",
                "CHECKSUM",
                "sha256sums.txt");
    }

    /**
     * Finds a file's checksum in a GNU or BSD style list. A list that is named after the file may omit the file name.
     */
    public static Optional<String> of(String file, String listName, String list) {
        Pattern named = Pattern.compile("(^|[\\s*(]|\\s\\./)" + Pattern.quote(file) + "($|[\\s)])");
        return list.lines()
                .filter(line -> listName.startsWith(file) || named.matcher(line).find())
                .flatMap(line -> in(line).stream())
                .findFirst();
    }

    public static String algorithmOf(String checksum) {
        return checksum.length() == 64 ? "SHA-256" : "SHA-512";
    }

    static Optional<String> in(String line) {
        return SUM.matcher(line)
                .results()
                .map(found -> found.group().toLowerCase(Locale.ROOT))
                .findFirst();
    }
}
