package org.virtloom.model.migration;

import java.util.EnumSet;
import java.util.regex.Pattern;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** What can be chosen for a migration, besides its mode, method and disks. */
public enum MigrationOption {
    KEEP_DEFINED,
    UNDEFINE_SOURCE,
    NEW_NAME,
    INCREMENTAL,
    /** Deletes the machine's old copies on the destination, so that its files get their old paths again. */
    REPLACE_OLD_COPY,
    /** Deletes the copied files on the source once the machine has moved. */
    DELETE_OLD_COPY,
    /** Marks the source as the host to which the machine returns after maintenance. */
    REMEMBER_HOME,
    PEER_URI,
    ADDRESS,
    PORT,
    TLS,
    /** In MiB a second. */
    BANDWIDTH,
    /** In milliseconds. */
    DOWNTIME,
    AUTO_CONVERGE,
    COMPRESS,
    POST_COPY,
    CONNECTIONS,
    UNSAFE;

    private static final Pattern HOST =
            Pattern.compile("[\\p{Alnum}._-]+|\\[?[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*]?");
    private static final long MOST_MEBIBYTES = 1_000_000;
    private static final long LONGEST_DOWNTIME = 2_000_000;
    private static final long MOST_CONNECTIONS = 255;

    public boolean isSwitch() {
        return !EnumSet.of(NEW_NAME, PEER_URI, ADDRESS, PORT, BANDWIDTH, DOWNTIME, CONNECTIONS)
                .contains(this);
    }

    /** Converts text from a form to the locale-independent text that the command line and {@link #check} take. */
    public String fromForm(String text) throws InputException {
        String value = text.strip();
        String plain = value.isEmpty()
                ? value
                : switch (this) {
                    case BANDWIDTH -> Long.toString(Amount.MIGRATION_RATE.read(value) >> 20);
                    case DOWNTIME, CONNECTIONS ->
                        Numbers.whole(value).map(String::valueOf).orElse(value);
                    default -> value;
                };
        check(plain);
        return plain;
    }

    /** Throws if the text is not valid. Empty text is always valid: it leaves the choice to libvirt. */
    public void check(String text) throws InputException {
        String value = text.strip();
        if (value.isEmpty()) {
            return;
        }
        switch (this) {
            case NEW_NAME ->
                require(
                        value.chars().noneMatch(c -> c == '/' || Character.isISOControl(c)),
                        Text.of("migration.bad.name"));
            case PEER_URI -> LibvirtUri.parse(value);
            case ADDRESS -> require(HOST.matcher(value).matches(), Text.of("migration.bad.address"));
            case PORT -> LibvirtUri.port(value);
            case BANDWIDTH -> requireWithin(value, MOST_MEBIBYTES);
            case DOWNTIME -> requireWithin(value, LONGEST_DOWNTIME);
            case CONNECTIONS -> requireWithin(value, MOST_CONNECTIONS);
            default -> {}
        }
    }

    private static void requireWithin(String value, long most) throws InputException {
        require(
                value.matches("[0-9]{1,9}") && Long.parseLong(value) >= 1 && Long.parseLong(value) <= most,
                Text.of("migration.bad.number", most));
    }

    private static void require(boolean holds, Text otherwise) throws InputException {
        if (!holds) {
            throw new InputException(otherwise);
        }
    }
}
