package org.virtloom.model.platform;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the program knows of the user and the machine. It is passed in, so tests never see the real one.
 *
 * @param systemRoot the folder that holds {@code etc} and {@code var}
 */
public record Environment(
        OperatingSystem system, boolean superuser, Path home, Path systemRoot, Map<String, String> variables) {

    public static Environment current() {
        Map<String, String> variables = System.getenv();
        OperatingSystem system = OperatingSystem.named(System.getProperty("os.name"));
        String home = system == OperatingSystem.WINDOWS ? "" : variables.getOrDefault("HOME", "");
        return new Environment(
                system,
                "root".equals(System.getProperty("user.name")),
                Path.of(home.isEmpty() ? System.getProperty("user.home") : home),
                Path.of("/"),
                variables);
    }

    /** A variable that is set but empty counts as unset. On Windows, case does not matter. */
    public Optional<String> variable(String name) {
        return variables.entrySet().stream()
                .filter(entry -> system == OperatingSystem.WINDOWS
                        ? entry.getKey().equalsIgnoreCase(name)
                        : entry.getKey().equals(name))
                .map(Map.Entry::getValue)
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    /** The folder that a variable names, or else one under the home folder. */
    public Path folder(String variable, String underHome) {
        return variable(variable).map(Path::of).orElseGet(() -> home.resolve(underHome));
    }

    /** The first program of this name on the PATH. */
    public Optional<Path> program(String name) {
        String file = system == OperatingSystem.WINDOWS ? name + ".exe" : name;
        return Stream.of(variable("PATH").orElse("").split(system == OperatingSystem.WINDOWS ? ";" : ":", -1))
                .flatMap(folder -> fileIn(folder, file))
                .filter(path -> path.isAbsolute() && Files.isRegularFile(path) && Files.isExecutable(path))
                .findFirst();
    }

    // Windows allows quotes around an entry, which no path may hold.
    private static Stream<Path> fileIn(String folder, String file) {
        try {
            return Stream.of(Path.of(folder.replaceAll("^\"(.*)\"$", "$1"), file));
        } catch (InvalidPathException malformed) {
            return Stream.empty();
        }
    }
}
