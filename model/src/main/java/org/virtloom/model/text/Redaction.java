package org.virtloom.model.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.regex.Pattern;

/** Removes passwords and other private data from a text before it is stored or shared. */
public final class Redaction {
    private static final Pattern SECRET =
            Pattern.compile("(?i)(passw(?:or)?d\\\\?[\"']?\\s*=\\s*)(\"[^\"\\n]*\"?|'[^'\\n]*'?|[^\\s&]+)");
    private static final Pattern USER_AND_PASSWORD = Pattern.compile("(://[^/@:\\s]*):[^/\\s]*@");
    private static final Pattern ADDRESS = Pattern.compile("(\\w://)[^/\\s]*([^?\\s]*)(\\?\\S*)?");

    private Redaction() {}

    /** Removes passwords. libvirt's errors quote the rejected line of XML, including any password. */
    public static String withoutSecrets(String text) {
        return USER_AND_PASSWORD.matcher(SECRET.matcher(text).replaceAll("$1…")).replaceAll("$1:…@");
    }

    /** For a text that may be published: also removes users, hosts, parameters and the given names. */
    public static String anonymous(String text, Collection<String> names) {
        String result = ADDRESS.matcher(withoutSecrets(text)).replaceAll("$1…$2");
        for (String name : names.stream()
                .filter(name -> name.length() > 1)
                .sorted(Comparator.comparing(String::length).reversed())
                .toList()) {
            result = result.replaceAll("(?<![\\w.])" + Pattern.quote(name) + "(?!\\w)", "…");
        }
        return result;
    }
}
