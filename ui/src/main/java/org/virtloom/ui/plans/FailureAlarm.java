package org.virtloom.ui.plans;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.settings.SettingsFile;

/**
 * Reports a failure on the desktop and through the user's command. Text from a host is passed to both only as data, and
 * is never executed. Methods block.
 */
public record FailureAlarm(Environment environment) {
    private static final Logger LOG = LoggerFactory.getLogger(FailureAlarm.class);
    private static final int LONGEST_NOTIFICATION = 400;
    /** Windows has the lowest limit for the length of an environment variable. */
    private static final int LONGEST_VARIABLE = 30_000;

    private static final String BALLOON = """
            Add-Type -AssemblyName System.Windows.Forms
            $icon = New-Object System.Windows.Forms.NotifyIcon
            $icon.Icon = [System.Drawing.SystemIcons]::Error
            $icon.Visible = $true
            $icon.ShowBalloonTip(10000, $env:VIRTLOOM_TITLE, $env:VIRTLOOM_MESSAGE, 'Error')
            Start-Sleep 10
            $icon.Dispose()
            """;

    /** Throws if the user's command fails. */
    public void raise(Plan plan, PlanRun run) throws InputException {
        String lines = CurrentLanguage.forScripts(() ->
                run.failures().stream().map(result -> result.line().toString()).collect(Collectors.joining("\n")));
        notifyDesktop(Messages.get("plans.alarm.title", plan.name()), lines);
        if (!plan.onFailure().isBlank()) {
            new Programs(environment)
                    .run(
                            environment.system() == OperatingSystem.WINDOWS
                                    ? powerShell(plan.onFailure())
                                    : List.of("/bin/sh", "-c", plan.onFailure()),
                            Map.of(
                                    "VIRTLOOM_PLAN",
                                    cut(plan.name(), LONGEST_VARIABLE),
                                    "VIRTLOOM_PLAN_ID",
                                    plan.id(),
                                    "VIRTLOOM_FAILED",
                                    cut(
                                            run.failures().stream()
                                                    .map(PlanRun.Result::name)
                                                    .collect(Collectors.joining("\n")),
                                            LONGEST_VARIABLE),
                                    "VIRTLOOM_MESSAGE",
                                    cut(lines, LONGEST_VARIABLE)));
        }
    }

    /** Does nothing where there is no desktop, as on a server, or when the preferences say so. */
    public void notifyDesktop(String heading, String message) {
        if (!new SettingsFile(AppFolders.of(environment).settingsFile(), LOG::info)
                .peek()
                .preferences()
                .notifications()) {
            return;
        }
        String title = cut(heading, LONGEST_NOTIFICATION);
        String body = cut(message, LONGEST_NOTIFICATION);
        for (List<String> command : notifiers(title, body)) {
            try {
                new Programs(environment).run(command, Map.of("VIRTLOOM_TITLE", title, "VIRTLOOM_MESSAGE", body));
                return;
            } catch (InputException e) {
                LOG.info("No notification was shown: {}", e.getMessage());
            }
        }
    }

    /** The ways to try, in order. */
    private List<List<String>> notifiers(String title, String body) {
        // A notification's body is markup, and notify-send also reads backslashes.
        String markup = body.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return switch (environment.system()) {
            case UNIX ->
                List.of(
                        List.of(
                                "notify-send",
                                "--app-name=Virtloom",
                                "--urgency=critical",
                                "--",
                                title,
                                markup.replace("\\", "\\\\")),
                        List.of(
                                "busctl",
                                "--user",
                                "--",
                                "call",
                                "org.freedesktop.Notifications",
                                "/org/freedesktop/Notifications",
                                "org.freedesktop.Notifications",
                                "Notify",
                                "susssasa{sv}i",
                                "Virtloom",
                                "0",
                                "",
                                title,
                                markup,
                                "0",
                                "0",
                                "0"));
            case MACOS ->
                List.of(List.of(
                        "osascript",
                        "-e",
                        "on run argv",
                        "-e",
                        "display notification (item 2 of argv) with title (item 1 of argv)",
                        "-e",
                        "end run",
                        "--",
                        title,
                        body));
            case WINDOWS -> List.of(powerShell(BALLOON));
        };
    }

    // Encoded, since Windows has no safe way to quote an argument.
    private static List<String> powerShell(String script) {
        return List.of(
                "powershell",
                "-NoProfile",
                "-NonInteractive",
                "-EncodedCommand",
                Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_16LE)));
    }

    private static String cut(String text, int longest) {
        return (text.length() > longest ? text.substring(0, longest) + "…" : text).replace('\0', ' ');
    }
}
