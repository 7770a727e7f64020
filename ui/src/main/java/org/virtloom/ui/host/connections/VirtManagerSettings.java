package org.virtloom.ui.host.connections;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.conf.VariantText;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.settings.SavedConnection;

/** The connections that virt-manager has saved for this user. They are only read, and reading them blocks. */
public record VirtManagerSettings(Environment environment) {
    private static final Logger LOG = LoggerFactory.getLogger(VirtManagerSettings.class);
    private static final String SCHEMA = "org.virt-manager.virt-manager";
    private static final String PATH = "/org/virt-manager/virt-manager/";
    private static final int PATIENCE_SECONDS = 10;

    public List<SavedConnection> connections() {
        List<String> uris = read(SCHEMA + ".connections", PATH + "connections/", "uris");
        List<String> automatic =
                uris.isEmpty() ? List.of() : read(SCHEMA + ".connections", PATH + "connections/", "autoconnect");
        return uris.stream()
                .map(uri -> new SavedConnection(uri, name(uri), automatic.contains(uri), false))
                .toList();
    }

    private String name(String uri) {
        String path = PATH + "conns/" + uri.replace("/", "") + "/";
        return String.join("", read(SCHEMA + ".connection:" + path, path, "pretty-name"))
                .strip();
    }

    // Removing virt-manager takes its schema along, and leaves the values in dconf.
    private List<String> read(String schema, String path, String key) {
        return output("gsettings", "get", schema, key)
                .or(() -> output("dconf", "read", path + key))
                .map(VariantText::strings)
                .orElse(List.of());
    }

    private Optional<String> output(String name, String... arguments) {
        return environment.program(name).flatMap(program -> {
            ProcessBuilder builder = new ProcessBuilder(
                            Stream.concat(Stream.of(program.toString()), Stream.of(arguments))
                                    .toList())
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            builder.environment().clear();
            builder.environment().putAll(environment.variables());
            builder.environment().put("LC_ALL", "C.UTF-8");
            try {
                Process process = builder.start();
                CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS)
                        .execute(process::destroy);
                String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
                return process.waitFor() == 0 ? Optional.of(printed) : Optional.empty();
            } catch (IOException | InterruptedException e) {
                LOG.debug("{} could not be run: {}", program, e.toString());
                return Optional.empty();
            }
        });
    }
}
