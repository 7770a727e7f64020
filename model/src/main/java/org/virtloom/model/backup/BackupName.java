package org.virtloom.model.backup;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The prefix of all file names of one backup, such as {@code web-3fa85f64-20261225T020000Z}. It is a stored format.
 *
 * @param label the start of the machine's name, in characters that any file system takes
 * @param machineKey made from the machine's UUID, so that machines with similar names get different files
 */
public record BackupName(String label, String machineKey, Instant time) {
    /** The file name suffix of the manifest, which is written last. */
    public static final String MANIFEST = "manifest.xml";
    /** The file name suffix of the manifest of an unfinished backup. It is written first, and deleted last. */
    public static final String PENDING = "pending.xml";

    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Pattern FILE =
            Pattern.compile("(\\w[\\w.-]{0,39})-(\\p{XDigit}{8})-(\\d{8}T\\d{6}Z)\\.\\w[\\w.-]{0,79}");
    private static final int LONGEST_LABEL = 40;

    public static BackupName of(String machineName, UUID machine, Instant time) {
        String label = machineName.replaceAll("[^\\w.-]+", "_").replaceFirst("^[.-]", "_");
        return new BackupName(
                label.substring(0, Math.min(label.length(), LONGEST_LABEL)),
                keyOf(machine),
                Instant.ofEpochSecond(time.getEpochSecond()));
    }

    /** Empty if the file is not part of a backup. An accepted name can never point outside its folder. */
    public static Optional<BackupName> ofFile(String fileName) {
        Matcher parts = FILE.matcher(fileName);
        try {
            return parts.matches()
                    ? Optional.of(
                            new BackupName(parts.group(1), parts.group(2), STAMP.parse(parts.group(3), Instant::from)))
                    : Optional.empty();
        } catch (DateTimeParseException noTime) {
            return Optional.empty();
        }
    }

    /** Empty unless the file is a backup's file with exactly this suffix, such as {@link #MANIFEST}. */
    public static Optional<BackupName> ofFile(String fileName, String ending) {
        return ofFile(fileName).filter(name -> name.file(ending).equals(fileName));
    }

    // Hash the whole UUID, because the UUIDs of machines from one template may differ only in the last digits.
    public static String keyOf(UUID machine) {
        return UUID.nameUUIDFromBytes(machine.toString().getBytes(StandardCharsets.UTF_8))
                .toString()
                .substring(0, 8);
    }

    /** Distinguishes this backup from the machine's other backups in the same folder. */
    public String id() {
        return STAMP.format(time);
    }

    public String file(String ending) {
        return this + "." + ending;
    }

    public boolean owns(String fileName) {
        return ofFile(fileName).equals(Optional.of(this));
    }

    public boolean isOf(UUID machine) {
        return machineKey.equals(keyOf(machine));
    }

    @Override
    public String toString() {
        return label + "-" + machineKey + "-" + id();
    }
}
