package org.virtloom.connection.driver;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.text.Text;

/**
 * A modular daemon that a call needed, and that is not running.
 *
 * @param perUser whether it is a session daemon; libvirt starts those on demand, so it is not installed
 */
public record AbsentDaemon(String name, boolean perUser, boolean readOnly) {
    // The path and the program's name are the same in every language.
    private static final Pattern NAMED = Pattern.compile(
            "(/run/libvirt/)?(virt(?:storage|network|nodedev|interface|secret|nwfilter|qemu)d)(-sock-ro|-sock|(?='))");

    public static Optional<AbsentDaemon> namedIn(LibvirtException refused) {
        Matcher found = NAMED.matcher(refused.getMessage());
        return refused.is(ErrorCode.SYSTEM_ERROR, ErrorCode.NO_SUPPORT) && found.find()
                ? Optional.of(new AbsentDaemon(
                        found.group(2), found.group(1) == null, found.group(3).endsWith("-ro")))
                : Optional.empty();
    }

    public Text advice() {
        return perUser
                ? Text.of("connection.absentUserDaemon", name)
                : Text.of("connection.absentDaemon", name, name + (readOnly ? "-ro.socket" : ".socket"));
    }
}
