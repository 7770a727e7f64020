package org.virtloom.ui.plans;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Runs programs of this computer, and waits for them. */
record Programs(Environment environment) {
    private static final int PATIENCE_SECONDS = 60;
    private static final int MOST_OUTPUT = 2000;

    /**
     * The first word is a path, or is looked for on the PATH. The exception says what a program that failed has
     * printed.
     */
    void run(List<String> command, Map<String, String> variables) throws InputException {
        String name = command.get(0);
        String program = name.startsWith("/")
                ? name
                : environment
                        .program(name)
                        .orElseThrow(() -> new InputException(Text.of("plans.program.missing", name)))
                        .toString();
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(program), command.stream().skip(1))
                                .toList())
                .redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(environment.variables());
        builder.environment().putAll(variables);
        try {
            // Use a file for the output, since a child process that outlives the program would keep a pipe open.
            Path output = Files.createTempFile("virtloom-", ".out");
            try {
                await(name, builder.redirectOutput(output.toFile()).start(), output);
            } finally {
                output.toFile().delete();
            }
        } catch (IOException e) {
            throw new InputException(UserFiles.about(name, UserFiles.cause(e)));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InputException(Text.of("common.cancelled"));
        }
    }

    private static void await(String name, Process process, Path output)
            throws IOException, InterruptedException, InputException {
        process.getOutputStream().close();
        if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            throw new InputException(Text.of("plans.program.slow", name, PATIENCE_SECONDS));
        }
        if (process.exitValue() != 0) {
            try (InputStream printed = Files.newInputStream(output)) {
                throw new InputException(Text.of(
                        "plans.program.failed",
                        name,
                        process.exitValue(),
                        new String(printed.readNBytes(MOST_OUTPUT), StandardCharsets.UTF_8).strip()));
            }
        }
    }
}
