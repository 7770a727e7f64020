package org.virtloom.model.conf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.RemoteMode;
import org.virtloom.model.uri.RemoteProxy;

/** The settings from {@code libvirt.conf}, with any warnings about the file. */
public record ClientConfig(
        Path file,
        List<Alias> aliases,
        Optional<String> uriDefault,
        RemoteMode mode,
        RemoteProxy proxy,
        List<ConfMessage> messages) {

    private static final int SIZE_LIMIT_MEBIBYTES = 10;

    public ClientConfig {
        aliases = List.copyOf(aliases);
        messages = List.copyOf(messages);
    }

    /** Reads the same file as libvirt does. A missing file is not an error. */
    public static ClientConfig load(Environment environment) {
        Path file = ConfigPlaces.current(environment);
        Path legacy = ConfigPlaces.legacy(environment);
        if (!Files.notExists(file)) {
            return read(file);
        }
        if (environment.superuser() || !Files.exists(legacy)) {
            return empty(file, List.of());
        }
        return read(legacy, List.of(new ConfMessage(legacy, 1, Text.of("conf.legacyPlace", file), false)));
    }

    public static ClientConfig read(Path file) {
        return read(file, List.of());
    }

    private static ClientConfig read(Path file, List<ConfMessage> remarks) {
        try {
            return new ClientConfigReader(file, remarks).read(UserFiles.read(file, SIZE_LIMIT_MEBIBYTES));
        } catch (InputException e) {
            return empty(file, List.of(new ConfMessage(file, 0, e.text(), true)));
        }
    }

    public static ClientConfig parse(Path file, byte[] content) {
        return new ClientConfigReader(file, List.of()).read(content);
    }

    public static ClientConfig empty(Path file, List<ConfMessage> messages) {
        return new ClientConfig(file, List.of(), Optional.empty(), RemoteMode.AUTO, RemoteProxy.AUTO, messages);
    }

    /** Why the file could not be read; empty if it could. */
    public Optional<ConfMessage> failure() {
        return messages.stream().filter(ConfMessage::fatal).findFirst();
    }

    public Optional<Alias> alias(String name) {
        return aliases.stream().filter(alias -> alias.name().equals(name)).findFirst();
    }

    /** The URI or alias to use when the user names none. Empty means: probe for a local daemon. */
    public Optional<String> defaultTarget(Environment environment) {
        return environment.variable("LIBVIRT_DEFAULT_URI").or(() -> uriDefault);
    }

    /** Turns an alias or a URI into a URI. Aliases are case-sensitive, and one cannot refer to another. */
    public LibvirtUri resolve(String target) throws InputException {
        String name = target.strip();
        if (!Alias.isName(name)) {
            return LibvirtUri.parse(name);
        }
        Alias alias = alias(name)
                .orElseThrow(() -> new InputException(failure()
                        .map(failure -> Text.of("uri.unreadableAliases", name, failure))
                        .orElseGet(() -> Text.of("uri.unknownAlias", name, file))));
        try {
            return LibvirtUri.parse(alias.uri());
        } catch (InputException e) {
            throw new InputException(Text.of("uri.badAlias", name, e.text()));
        }
    }
}
