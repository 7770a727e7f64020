package org.virtloom.ui.platform;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.platform.Environment;

/** Asks the desktop's own programs for its settings. Each call blocks. */
public record DesktopPrograms(Environment environment) {
    private static final Logger LOG = LoggerFactory.getLogger(DesktopPrograms.class);
    private static final int PATIENCE_SECONDS = 10;

    /** What a program prints; empty if it is not installed, or fails. */
    public Optional<String> output(String name, String... arguments) {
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
                String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                return process.waitFor() == 0 ? Optional.of(printed) : Optional.empty();
            } catch (IOException | InterruptedException e) {
                LOG.debug("{} could not be run: {}", program, e.toString());
                return Optional.empty();
            }
        });
    }
}
