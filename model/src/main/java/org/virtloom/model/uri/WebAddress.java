package org.virtloom.model.uri;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** An HTTP or HTTPS address, in which every character that needs an escape has one. */
public record WebAddress(String text) {
    private static final Pattern PARTS = Pattern.compile(
            "(?i)(https?://([a-z0-9](?:[a-z0-9.-]*[a-z0-9])?|\\[[\\p{XDigit}:]+])(?::\\d{1,5})?)([/?#].*)?");
    private static final Pattern NEEDS_ESCAPE = Pattern.compile("[^\\w!$&'()*+,./:;=?@~%-]|%(?!\\p{XDigit}{2})");

    /** Parses an address as a user pastes it. */
    public static WebAddress parse(String typed) throws InputException {
        // Reject a login in the address: it would be visible in the job list and on a guest's kernel command line.
        if (typed.matches("[^/]*//[^/]*@.*")) {
            throw new InputException(Text.of("download.noLogin"));
        }
        Matcher parts = PARTS.matcher(typed.strip());
        if (!parts.matches()) {
            throw new InputException(Text.of("download.badUrl"));
        }
        String rest = Objects.requireNonNullElse(parts.group(3), "").replaceFirst("#.*", "");
        return new WebAddress(parts.group(1)
                + NEEDS_ESCAPE
                        .matcher(rest)
                        .replaceAll(found -> HexFormat.of()
                                .withPrefix("%")
                                .withUpperCase()
                                .formatHex(found.group().getBytes(StandardCharsets.UTF_8))));
    }

    public String host() {
        return PARTS.matcher(text).replaceFirst("$2");
    }

    /** The last part of its path. Only escaped spaces and plus signs are decoded. */
    public String fileName() {
        String path = withoutQuery().replaceFirst("[^/]*//[^/]*", "");
        return path.substring(path.lastIndexOf('/') + 1).replace("%20", " ").replaceAll("(?i)%2B", "+");
    }

    /** A file in the same folder. */
    public WebAddress beside(String name) {
        return new WebAddress(withoutQuery().replaceFirst("(?<!/)/[^/]*$", "")).below(name);
    }

    /** Treats this address as a folder, and returns a path inside it. */
    public WebAddress below(String path) {
        return new WebAddress(withoutQuery().replaceFirst("/$", "") + "/" + path);
    }

    @Override
    public String toString() {
        return text;
    }

    private String withoutQuery() {
        return text.replaceFirst("\\?.*", "");
    }
}
