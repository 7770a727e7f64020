package org.virtloom.model.conf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.RemoteMode;
import org.virtloom.model.uri.RemoteProxy;

/** Interprets the statements of one {@code libvirt.conf}, and warns where virsh would behave differently. */
final class ClientConfigReader {
    private static final String ALIASES = "uri_aliases";
    private static final String DEFAULT = "uri_default";
    private static final String MODE = "remote_mode";
    private static final String PROXY = "remote_proxy";
    private static final Set<String> KEYS = Set.of(ALIASES, DEFAULT, MODE, PROXY);

    private final Path file;
    private final List<ConfMessage> messages;
    private final Map<String, ConfParser.Setting> settings = new HashMap<>();
    private final Map<String, Alias> aliases = new LinkedHashMap<>();

    ClientConfigReader(Path file, List<ConfMessage> remarks) {
        this.file = file;
        this.messages = new ArrayList<>(remarks);
    }

    ClientConfig read(byte[] content) {
        DecodedText decoded = DecodedText.of(content);
        if (!decoded.charset().equals(UTF_8)) {
            warn(1, Text.of("conf.encoding", decoded.charset().name()));
        } else if (decoded.marked()) {
            warn(1, Text.of("conf.byteOrderMark"));
        }
        try {
            ConfParser.parse(decoded.text(), this::warn).forEach(this::keep);
        } catch (ConfSyntaxException e) {
            return ClientConfig.empty(file, List.of(new ConfMessage(file, e.line(), e.text(), true)));
        }
        value(ALIASES).map(this::entries).orElse(List.of()).forEach(this::addAlias);
        Optional<String> uriDefault =
                text(DEFAULT).map(value -> value.text().strip()).filter(uri -> !uri.isEmpty());
        RemoteMode mode = choice(MODE, RemoteMode.class).orElse(RemoteMode.AUTO);
        RemoteProxy proxy = choice(PROXY, RemoteProxy.class).orElse(RemoteProxy.AUTO);
        messages.sort(Comparator.comparingInt(ConfMessage::line));
        return new ClientConfig(file, List.copyOf(aliases.values()), uriDefault, mode, proxy, messages);
    }

    private void keep(ConfParser.Setting setting) {
        String lowerCase = setting.key().toLowerCase(Locale.ROOT);
        if (KEYS.contains(setting.key())) {
            ConfParser.Setting first = settings.putIfAbsent(setting.key(), setting);
            if (first != null) {
                warn(setting.line(), Text.of("conf.keyTwice", setting.key(), first.line()));
            }
        } else if (KEYS.contains(lowerCase)) {
            warn(setting.line(), Text.of("conf.keyCase", setting.key(), lowerCase));
        }
    }

    private List<ConfValue> entries(ConfValue value) {
        if (value instanceof ConfValue.Sequence list) {
            return list.items();
        }
        warn(value.line(), Text.of("conf.notAList"));
        return value instanceof ConfValue.Quoted ? List.of(value) : List.of();
    }

    private void addAlias(ConfValue value) {
        int line = value.line();
        if (!(value instanceof ConfValue.Quoted entry)) {
            warn(line, Text.of("conf.entryNotText"));
            return;
        }
        String[] sides = entry.text().split("=", 2);
        String name = sides[0].strip();
        String uri = sides.length == 2 ? sides[1].strip() : "";
        if (uri.isEmpty()) {
            warn(line, Text.of("conf.entryWithoutUri", oneLine(entry.text())));
        } else if (!Alias.isName(name)) {
            warn(line, Text.of("conf.badAliasName", oneLine(name)));
        } else if (uri.chars().anyMatch(unit -> Character.isISOControl(unit) || unit == '\uFFFD')) {
            warn(line, Text.of("conf.unreadableUri", name));
        } else if (aliases.putIfAbsent(name, new Alias(name, uri)) != null) {
            warn(line, Text.of("conf.aliasTwice", name));
        } else if (!entry.text().equals(name + "=" + uri)) {
            warn(line, Text.of("conf.spacesInEntry", name));
        } else {
            checkUri(line, name, uri);
        }
    }

    private void checkUri(int line, String name, String uri) {
        try {
            LibvirtUri.parse(uri);
        } catch (InputException e) {
            warn(line, Text.of("uri.badAlias", name, e.text()));
        }
    }

    private <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return text(key).flatMap(word -> {
            Optional<E> constant = Words.constant(type, word.text());
            if (constant.isEmpty()) {
                warn(word.line(), Text.of("conf.badChoice", key, oneLine(word.text()), Words.choices(type)));
            }
            return constant;
        });
    }

    private Optional<ConfValue.Quoted> text(String key) {
        return value(key).flatMap(value -> {
            if (value instanceof ConfValue.Quoted text) {
                return Optional.of(text);
            }
            warn(value.line(), Text.of("conf.notText", key));
            return Optional.empty();
        });
    }

    private Optional<ConfValue> value(String key) {
        return Optional.ofNullable(settings.get(key)).map(ConfParser.Setting::value);
    }

    private void warn(int line, Text cause) {
        messages.add(new ConfMessage(file, line, cause, false));
    }

    private static String oneLine(String text) {
        return text.replaceAll("\\p{Cc}+", " ");
    }
}
