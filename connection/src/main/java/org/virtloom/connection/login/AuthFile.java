package org.virtloom.connection.login;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.uri.LibvirtUri;

/** libvirt's {@code auth.conf}, in which users keep SASL accounts for virsh. Virtloom only reads it. */
public final class AuthFile {
    private static final int SIZE_LIMIT_MEBIBYTES = 1;

    private AuthFile() {}

    public static Optional<Answer> account(LibvirtUri uri, String host, Environment environment) {
        Optional<Path> file = environment
                .variable("LIBVIRT_AUTH_FILE")
                .or(() -> uri.parameter("authfile"))
                .map(Path::of)
                .or(() -> Stream.of(
                                environment.folder("XDG_CONFIG_HOME", ".config"),
                                environment.systemRoot().resolve("etc"))
                        .map(folder -> folder.resolve("libvirt/auth.conf"))
                        .filter(Files::isReadable)
                        .findFirst());
        Map<String, String> values = file.map(AuthFile::read).orElse(Map.of());
        return Stream.of(host, "default")
                .map(name -> values.get("[auth-libvirt-" + name + "]credentials"))
                .filter(Objects::nonNull)
                .findFirst()
                .map(name -> "[credentials-" + name + "]")
                .filter(group -> values.containsKey(group + "password"))
                .map(group -> new Answer(
                        values.getOrDefault(group + "authname", values.getOrDefault(group + "username", uri.user())),
                        values.getOrDefault(group + "password", "")));
    }

    /** Reads each value, keyed by its group heading and its name. */
    private static Map<String, String> read(Path file) {
        Map<String, String> values = new HashMap<>();
        try {
            String group = "";
            for (String line : DecodedText.of(UserFiles.read(file, SIZE_LIMIT_MEBIBYTES))
                    .text()
                    .lines()
                    .map(String::strip)
                    .toList()) {
                int equals = line.indexOf('=');
                if (line.startsWith("[")) {
                    group = line;
                } else if (equals > 0) {
                    values.put(
                            group + line.substring(0, equals).strip(),
                            line.substring(equals + 1).strip());
                }
            }
            return values;
        } catch (InputException e) {
            throw new ConnectionException(e.text());
        }
    }
}
