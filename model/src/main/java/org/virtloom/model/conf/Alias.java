package org.virtloom.model.conf;

import java.util.regex.Pattern;

/** A name for a URI, from {@code uri_aliases}. The URI is as written, and may not be valid. */
public record Alias(String name, String uri) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]+");

    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }
}
