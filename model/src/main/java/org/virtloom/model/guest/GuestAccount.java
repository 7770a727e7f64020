package org.virtloom.model.guest;

import java.util.List;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** The rules for setting a password in a guest. */
public final class GuestAccount {
    private GuestAccount() {}

    /** On Linux the agent pipes {@code user:password} lines to chpasswd, so separators would name another account. */
    public static void checkUser(String user) throws InputException {
        if (user.contains(":") || hasControls(user)) {
            throw new InputException(Text.of("guest.password.badUser"));
        }
    }

    public static void checkPassword(String password) throws InputException {
        if (hasControls(password)) {
            throw new InputException(Text.of("guest.password.badPassword"));
        }
    }

    /** The command reads the password from a variable. If that is unset the shell stops, and sets no empty password. */
    public static String virshCommand(LibvirtUri uri, Domain domain, String user) {
        return VirshCommand.on(uri, domain, List.of("set-user-password", "--user", user, "--password"))
                + " \"${NEW_PASSWORD:?}\"";
    }

    private static boolean hasControls(String text) {
        return text.chars().anyMatch(Character::isISOControl);
    }
}
