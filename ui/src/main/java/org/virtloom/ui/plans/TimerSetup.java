package org.virtloom.ui.plans;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;

/**
 * What makes a system start {@code run-due} every few minutes: files, and the commands that put them into effect.
 *
 * @param afterRemoval run once the files are gone
 */
public record TimerSetup(
        Map<Path, String> files,
        Charset encoding,
        List<List<String>> enable,
        List<List<String>> disable,
        List<List<String>> afterRemoval) {
    /** Distinguishes these files from files of the same name that the user wrote. */
    static final String MARK = "Written by Virtloom, which replaces or removes this file.";

    private static final int MINUTES = 5;
    private static final String UNIT = "virtloom-plans";
    private static final String LABEL = "org.virtloom.plans";
    private static final String TASK = "Virtloom plans";

    /** {@code command} is the program with all its arguments. */
    public static TimerSetup of(Environment environment, List<String> command) {
        return switch (environment.system()) {
            case UNIX -> systemd(environment, command);
            case MACOS -> launchd(environment, command);
            case WINDOWS -> taskScheduler(environment, command);
        };
    }

    // The timer counts only while the computer is awake, so it does not fire before the network is back.
    private static TimerSetup systemd(Environment environment, List<String> command) {
        Path folder = environment.folder("XDG_CONFIG_HOME", ".config").resolve("systemd/user");
        // The systemd user manager may lack the environment variables that locate the plans.
        String variables = Stream.of("XDG_CONFIG_HOME", "XDG_STATE_HOME")
                .flatMap(name -> environment.variable(name).map(value -> " " + unitWord(name + "=" + value)).stream())
                .collect(Collectors.joining());
        String arguments = command.stream()
                .skip(1)
                .map(word -> " " + unitWord(word).replace("$", "$$"))
                .collect(Collectors.joining());
        String service = lines(
                "# " + MARK,
                "[Unit]",
                "Description=Virtloom backup plans",
                "",
                "[Service]",
                "Type=oneshot",
                "Environment=LC_ALL=C.UTF-8" + variables,
                "ExecStart=" + unitWord(command.get(0)) + arguments,
                "KillMode=mixed");
        String timer = lines(
                "# " + MARK,
                "[Unit]",
                "Description=Look for Virtloom backup plans that are due",
                "",
                "[Timer]",
                "OnActiveSec=1min",
                "OnUnitInactiveSec=" + MINUTES + "min",
                "",
                "[Install]",
                "WantedBy=timers.target");
        List<String> reload = List.of("systemctl", "--user", "daemon-reload");
        return new TimerSetup(
                Map.of(folder.resolve(UNIT + ".service"), service, folder.resolve(UNIT + ".timer"), timer),
                UTF_8,
                List.of(reload, List.of("systemctl", "--user", "enable", "--now", UNIT + ".timer")),
                List.of(List.of("systemctl", "--user", "disable", "--now", UNIT + ".timer")),
                List.of(reload));
    }

    private static TimerSetup launchd(Environment environment, List<String> command) {
        Path file = environment.home().resolve("Library/LaunchAgents/" + LABEL + ".plist");
        String list = lines(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
                "<!-- " + MARK + " -->",
                "<plist version=\"1.0\"><dict>",
                "  <key>Label</key><string>" + LABEL + "</string>",
                "  <key>ProgramArguments</key><array>"
                        + command.stream()
                                .map(word -> "<string>" + xml(word) + "</string>")
                                .collect(Collectors.joining())
                        + "</array>",
                "  <key>StartInterval</key><integer>" + MINUTES * 60 + "</integer>",
                "</dict></plist>");
        return new TimerSetup(
                Map.of(file, list),
                UTF_8,
                List.of(List.of("launchctl", "load", "-w", file.toString())),
                List.of(List.of("launchctl", "unload", file.toString())),
                List.of());
    }

    // By default a task does not run on a battery, and is ended after three days.
    private static TimerSetup taskScheduler(Environment environment, List<String> command) {
        Path file = AppFolders.of(environment).state().resolve("plans-task.xml");
        String arguments =
                command.stream().skip(1).map(word -> '"' + word + '"').collect(Collectors.joining(" "));
        String task = lines(
                "\uFEFF<?xml version=\"1.0\" encoding=\"UTF-16\"?>",
                "<!-- " + MARK + " -->",
                "<Task version=\"1.2\" xmlns=\"http://schemas.microsoft.com/windows/2004/02/mit/task\">",
                "  <Triggers><TimeTrigger>",
                "    <Repetition><Interval>PT" + MINUTES + "M</Interval></Repetition>",
                "    <StartBoundary>2020-01-01T00:00:00</StartBoundary>",
                "  </TimeTrigger></Triggers>",
                "  <Settings>",
                "    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>",
                "    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>",
                "    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>",
                "    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>",
                "  </Settings>",
                "  <Actions><Exec><Command>" + xml(command.get(0)) + "</Command><Arguments>" + xml(arguments)
                        + "</Arguments></Exec></Actions>",
                "</Task>");
        return new TimerSetup(
                Map.of(file, task),
                StandardCharsets.UTF_16LE,
                List.of(List.of("schtasks", "/Create", "/F", "/TN", TASK, "/XML", file.toString())),
                List.of(List.of("schtasks", "/Delete", "/F", "/TN", TASK)),
                List.of());
    }

    private static String unitWord(String word) {
        return '"'
                + word.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("%", "%%")
                + '"';
    }

    private static String xml(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    private static String lines(String... lines) {
        return String.join("\n", lines) + "\n";
    }
}
