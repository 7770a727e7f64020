package org.virtloom.tests.lab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.virtloom.ui.cli.Main;

/** Runs one of our classes in a JVM of its own, with a small heap and a home that holds nothing of the user's. */
public final class Programs {
    private Programs() {}

    public static ProcessBuilder virtloom(Path home, String... arguments) {
        return java(home, Main.class, arguments);
    }

    public static ProcessBuilder java(Path home, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.name=nobody",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().retainAll(Set.of("PATH", "LC_ALL"));
        builder.environment().putAll(Map.of("HOME", home.toString(), "LIBVIRT_AUTOSTART", "0"));
        return builder;
    }
}
