package org.virtloom.model.os;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.virtloom.model.platform.Environment;

/**
 * The systems that a new machine can be made for: our own profiles, then osinfo-db's, newest first.
 *
 * @param downloads those that osinfo-db knows, or else our own few
 */
public record OsCatalog(List<OsProfile> profiles, List<Download> downloads) {
    private static final Map<String, String> TWINS_IN_OSINFO =
            Map.of("windows-11", "http://microsoft.com/win/11", "windows-10", "http://microsoft.com/win/10");

    public static OsCatalog builtIn() {
        return new OsCatalog(OsProfile.builtIn(), Download.builtIn());
    }

    public static OsCatalog load(Environment environment) {
        List<Path> folders = List.of(
                environment
                        .variable("OSINFO_SYSTEM_DIR")
                        .map(Path::of)
                        .orElse(environment.systemRoot().resolve("usr/share/osinfo")),
                environment.systemRoot().resolve("etc/osinfo"),
                environment.folder("XDG_CONFIG_HOME", ".config").resolve("osinfo"));
        OsCatalog db = OsinfoDb.read(folders);
        return new OsCatalog(
                Stream.concat(OsProfile.builtIn().stream(), db.profiles.stream())
                        .toList(),
                db.downloads.isEmpty() ? Download.builtIn() : db.downloads);
    }

    public Optional<OsProfile> byId(String id) {
        return profiles.stream().filter(profile -> profile.id().equals(id)).findFirst();
    }

    /** The profiles that match every word of a text. A built-in one is left out if osinfo-db has the same system. */
    public List<OsProfile> search(String text) {
        return profiles.stream()
                .filter(profile -> hasWords(profile.name() + " " + profile.keywords(), text)
                        && listed(profile).equals(profile))
                .toList();
    }

    public List<Download> searchDownloads(String text, String architecture) {
        return downloads.stream()
                .filter(download -> download.architecture().equals(architecture)
                        && hasWords(download.name() + " " + download.fileName(), text))
                .sorted(Comparator.comparing(download -> !hasWords(download.name(), text)))
                .toList();
    }

    /**
     * Detects the OS from a disc's label. The file name decides between systems with the same label, such as Windows 10
     * and 11, and is also used if the label does not match.
     */
    public Optional<OsProfile> detect(String label, String fileName) {
        List<OsProfile> labelled = profiles.stream()
                .filter(profile -> matches(profile, label))
                .sorted(Comparator.comparing((OsProfile profile) -> !profile.isFromOsinfo())
                        .thenComparing(profile -> profile.isFromOsinfo() ? -matched(profile, label) : 0))
                .toList();
        String letters = fileName.toLowerCase(Locale.ROOT).replaceAll("(?<=\\p{Alpha})[-_ ](?=\\d)", "");
        Predicate<OsProfile> named = profile -> Stream.of(profile.keywords().split(" "))
                .anyMatch(word -> word.matches(".*\\d")
                        && Pattern.compile("(?<![a-z])" + Pattern.quote(word) + "(?!\\d)")
                                .matcher(letters)
                                .find());
        return labelled.stream()
                .filter(named)
                .findFirst()
                .or(() -> labelled.stream().findFirst())
                .or(() -> profiles.stream()
                        .filter(OsProfile::isFromOsinfo)
                        .filter(named)
                        .findFirst())
                .or(() -> profiles.stream()
                        .filter(profile -> !profile.isFromOsinfo() && matches(profile, fileName))
                        .findFirst())
                .map(this::listed);
    }

    private OsProfile listed(OsProfile profile) {
        return Optional.ofNullable(TWINS_IN_OSINFO.get(profile.id()))
                .flatMap(this::byId)
                .orElse(profile);
    }

    private static boolean hasWords(String text, String wanted) {
        return Stream.of(wanted.strip().toLowerCase(Locale.ROOT).split("\\s+"))
                .allMatch(text.toLowerCase(Locale.ROOT)::contains);
    }

    private static boolean matches(OsProfile profile, String text) {
        return matched(profile, text) > 0;
    }

    // osinfo-db distinguishes discs with generic labels, such as "CDROM", by fields that we do not read.
    private static int matched(OsProfile profile, String text) {
        return profile.labels().stream()
                .flatMap(label -> find(label, text).stream())
                .filter(part -> !profile.isFromOsinfo() || part.matches(".*[\\d_].*"))
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }

    // osinfo-db's patterns are written for another regular expression engine, and some are invalid in Java.
    private static Optional<String> find(String expression, String text) {
        try {
            return Pattern.compile(expression)
                    .matcher(text)
                    .results()
                    .map(MatchResult::group)
                    .findFirst();
        } catch (PatternSyntaxException foreign) {
            return Optional.empty();
        }
    }
}
