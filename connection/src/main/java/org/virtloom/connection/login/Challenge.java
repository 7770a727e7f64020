package org.virtloom.connection.login;

import java.util.Locale;
import org.virtloom.model.text.Text;

/**
 * What a login needs from the user.
 *
 * @param repeated whether the last answer to it was wrong
 */
public record Challenge(Kind kind, String host, Text text, boolean repeated) {
    /** What kind of answer it takes. */
    public enum Kind {
        /** A password or passphrase, which holds for the next login too. */
        PASSWORD,
        /** Any other secret, such as a one-time code. */
        CODE,
        /** A user name and its password. */
        ACCOUNT,
        YES_OR_NO,
        /** None: it tells the user to do something, such as touch a key. */
        NOTICE
    }

    /** Sorts one of ssh's prompts. {@code hint} is what ssh says of it in {@code SSH_ASKPASS_PROMPT}. */
    static Challenge ofSsh(String host, String prompt, String hint) {
        String words = prompt.toLowerCase(Locale.ROOT);
        Kind kind = Kind.CODE;
        if (hint.equals("none")) {
            kind = Kind.NOTICE;
        } else if (hint.equals("confirm") || words.contains("(yes/no")) {
            kind = Kind.YES_OR_NO;
        } else if (words.matches("(?s).*pass(word|phrase).*")
                && !words.matches("(?s).*(one.time|\\botp\\b|\\bnew password|\\bold password).*")) {
            kind = Kind.PASSWORD;
        }
        return new Challenge(kind, host, Text.verbatim(prompt.strip()), false);
    }
}
