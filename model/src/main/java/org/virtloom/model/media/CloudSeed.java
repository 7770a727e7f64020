package org.virtloom.model.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** What cloud-init sets up at the first boot. Either the keys or the password may be empty. */
public record CloudSeed(String hostName, String user, List<String> keys, String password) {
    private static final Pattern KEY = Pattern.compile("(ssh|ecdsa|sk)-[\\w@.-]+ +AAAA[A-Za-z0-9+/]+=*( .*)?");

    public static void checkHostName(String text) throws InputException {
        if (text.length() > 253
                || !Stream.of(text.split("\\.", -1))
                        .allMatch(part -> part.matches("\\p{Alnum}([\\p{Alnum}-]{0,61}\\p{Alnum})?"))) {
            throw new InputException(Text.of("media.badHostName"));
        }
    }

    public static void checkUser(String text) throws InputException {
        if (!text.matches("[a-z_][a-z0-9_-]{0,31}")) {
            throw new InputException(Text.of("media.badUser"));
        }
    }

    /** Parses one public key from each line. */
    public static List<String> parseKeys(String text) throws InputException {
        if (text.contains("PRIVATE KEY")) {
            throw new InputException(Text.of("media.privateKey"));
        }
        List<String> keys =
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
        if (!keys.stream().allMatch(KEY.asMatchPredicate())) {
            throw new InputException(Text.of("media.badKey"));
        }
        return keys;
    }

    /** The user's own public keys, from where ssh-keygen puts them. */
    public static List<String> keysIn(Path home) {
        return Stream.of("id_ed25519", "id_ecdsa", "id_rsa")
                .flatMap(name -> keysOf(home.resolve(".ssh").resolve(name + ".pub")))
                .toList();
    }

    /** The valid host name that is closest to a machine's name. */
    public static String hostNameFor(String machine) {
        String name = machine.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return name.substring(0, Math.min(name.length(), 63)).replaceAll("^-|-$", "");
    }

    /** Builds a NoCloud volume. cloud-init runs again whenever {@code instance} changes. */
    public byte[] toDisc(UUID instance) {
        String meta = "instance-id: " + instance + "\nlocal-hostname: " + quoted(hostName) + "\n";
        return DiscImage.of(
                "cidata",
                Map.of(
                        "meta-data",
                        meta.getBytes(UTF_8),
                        "user-data",
                        userData().getBytes(UTF_8)));
    }

    /** This changes the image's default user, who keeps the shell, groups and sudo rule of that distribution. */
    public String userData() {
        List<String> lines = new ArrayList<>(List.of("#cloud-config", "user:", "  name: " + quoted(user)));
        if (!password.isEmpty()) {
            lines.addAll(List.of("  lock_passwd: false", "  plain_text_passwd: " + quoted(password)));
        }
        if (!keys.isEmpty()) {
            lines.add("ssh_authorized_keys:");
            keys.forEach(key -> lines.add("  - " + quoted(key)));
        }
        if (user.equals("root")) {
            lines.add("disable_root: false");
        }
        return String.join("\n", lines) + "\n";
    }

    @Override
    public String toString() {
        return user + "@" + hostName;
    }

    private static Stream<String> keysOf(Path file) {
        try {
            return parseKeys(new String(UserFiles.read(file, 1), UTF_8)).stream();
        } catch (InputException unusable) {
            return Stream.empty();
        }
    }

    private static String quoted(String text) {
        return text.codePoints()
                .mapToObj(point -> point < ' ' || point > '~' || point == '"' || point == '\\'
                        ? String.format("\\U%08x", point)
                        : Character.toString(point))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
