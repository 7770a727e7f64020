package org.virtloom.model.storage;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.text.Text;

/** Recognizes backup files by their names, since a pool's volume list has nothing else. */
public final class BackupVolumes {
    private static final Pattern CURRENT = Pattern.compile("((.+)-\\p{XDigit}{8}-\\d{8}T\\d{6}Z)\\.\\w[\\w.-]*");
    private static final Pattern FIRST_RELEASE =
            Pattern.compile("((.+)-\\w+)-\\d{8}-\\d{6}-(full|incremental)\\.qcow2");

    private BackupVolumes() {}

    /** Such as "Backup of web"; empty for any other file. */
    public static Optional<Text> ownerOf(String file) {
        return Stream.of(CURRENT, FIRST_RELEASE)
                .map(pattern -> pattern.matcher(file))
                .filter(Matcher::matches)
                .findFirst()
                .map(parts -> Text.of("backups.owner", parts.group(2)));
    }

    /**
     * Why a file must not be changed or deleted by itself; empty if it may. {@code beside} are the names in its folder.
     */
    public static Text protection(String file, Collection<String> beside) {
        Matcher current = CURRENT.matcher(file);
        if (current.matches()) {
            return beside.contains(current.group(1) + ".manifest.xml")
                    ? Text.of("backups.protected", current.group(2))
                    : Text.NONE;
        }
        // The first release did not record the base. But sorted by name, each incremental file follows its base.
        return seriesOf(file)
                .flatMap(series -> beside.stream()
                        .filter(other ->
                                other.compareTo(file) > 0 && seriesOf(other).equals(Optional.of(series)))
                        .min(Comparator.naturalOrder()))
                .filter(next -> next.endsWith("-incremental.qcow2"))
                .map(next -> Text.of("backups.neededBy", next))
                .orElse(Text.NONE);
    }

    private static Optional<String> seriesOf(String file) {
        return Optional.of(FIRST_RELEASE.matcher(file)).filter(Matcher::matches).map(parts -> parts.group(1));
    }
}
