package org.virtloom.connection.login;

import java.util.Locale;
import org.virtloom.model.text.Text;

/**
 * A prompt that a login shows to the user.
 *
 * @param repeated whether the last answer to it was wrong
 */
public record Challenge(Kind kind, String host, Text text, boolean repeated) {
    /** What kind of answer it takes. */
    public enum Kind {
        /** A password or passphrase, which can be reused for the next login. */
        PASSWORD,
        /** Any other secret, such as a one-time code. */
        CODE,
        /** A user name and its password. */
        ACCOUNT,
        YES_OR_NO,
        /** No answer is needed. The prompt tells the user to do something, such as touch a security key. */
        NOTICE
    }

    /** Classifies one of ssh's prompts. {@code hint} is the value of {@code SSH_ASKPASS_PROMPT}. */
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
