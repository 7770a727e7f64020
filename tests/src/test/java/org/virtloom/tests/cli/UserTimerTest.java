package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.plans.TimerSetup;
import org.virtloom.ui.plans.UserTimer;

/** The timers, with a script in the place of the system's own program. */
@Tag("plans")
class UserTimerTest {
    @TempDir
    Path home;

    @Test
    void systemdGetsItsUnitsAndLosesThemAgain() throws IOException, InputException {
        UserTimer timer = timer(OperatingSystem.UNIX, "systemctl", 0);

        timer.install();

        assertThat(timer.isInstalled()).isTrue();
        assertThat(unit("service"))
                .content()
                .contains("/my 100%% app\" \"a&b $$HOME\" \"run-due\"", "\"XDG_STATE_HOME=" + home + "/state\"");
        timer.remove();
        assertThat(unit("service").getParent()).isEmptyDirectory();
        assertThat(calls())
                .containsExactly(
                        "--user daemon-reload",
                        "--user enable --now virtloom-plans.timer",
                        "--user disable --now virtloom-plans.timer",
                        "--user daemon-reload");
    }

    @Test
    @LabTest
    void systemdFindsNoFaultInTheUnits() throws IOException, InputException {
        timer(OperatingSystem.UNIX, "systemctl", 0).install();
        ProcessBuilder verify = new ProcessBuilder(
                "systemd-analyze",
                "--user",
                "--man=no",
                "verify",
                unit("service").toString(),
                unit("timer").toString());
        verify.environment().clear();
        verify.environment().putAll(Map.of("HOME", home.toString(), "XDG_RUNTIME_DIR", home.toString()));

        Commands.Result result = Commands.run(verify);

        assertThat(result.status()).as(result.toString()).isZero();
        assertThat(result.err()).doesNotContain("virtloom-plans");
    }

    @Test
    void aRefusalLeavesNothingAndTheUsersOwnUnitStays() throws IOException {
        UserTimer timer = timer(OperatingSystem.UNIX, "systemctl", 1);
        assertThatThrownBy(timer::install).hasMessageContaining("systemctl ended with status 1. no bus");
        assertThat(unit("timer").getParent()).isEmptyDirectory();

        Files.writeString(unit("timer"), "mine");
        assertThatThrownBy(timer::install).hasMessageContaining("not written by Virtloom");
        assertThatThrownBy(timer::remove).hasMessageContaining("not written by Virtloom");
        assertThat(unit("timer")).hasContent("mine");
    }

    @Test
    void launchdGetsAnAgent() throws Exception {
        UserTimer timer = timer(OperatingSystem.MACOS, "launchctl", 0);
        Path agent = home.resolve("Library/LaunchAgents/org.virtloom.plans.plist");

        timer.install();

        assertThat(valueIn(agent, "/plist/dict/array/string[2]")).isEqualTo("a&b $HOME");
        assertThat(valueIn(agent, "/plist/dict/key[.='StartInterval']/following-sibling::integer"))
                .isEqualTo("300");
        timer.remove();
        assertThat(calls()).containsExactly("load -w " + agent, "unload " + agent);
        assertThat(agent).doesNotExist();
    }

    @Test
    void theTaskSchedulerGetsATask() throws Exception {
        UserTimer timer = timer(OperatingSystem.WINDOWS, "schtasks.exe", 0);
        Path task = home.resolve("AppData/Local/Virtloom/plans-task.xml");

        timer.install();

        assertThat(valueIn(task, "/Task/Actions/Exec/Arguments")).isEqualTo("\"a&b $HOME\" \"run-due\"");
        assertThat(valueIn(task, "/Task/Triggers/TimeTrigger/Repetition/Interval"))
                .isEqualTo("PT5M");
        timer.remove();
        assertThat(calls())
                .containsExactly("/Create /F /TN Virtloom plans /XML " + task, "/Delete /F /TN Virtloom plans");
        assertThat(timer.isInstalled()).isFalse();
    }

    private UserTimer timer(OperatingSystem system, String program, int status) throws IOException {
        String script = "#!/bin/sh\necho \"$*\" >>'" + home.resolve("calls") + "'\necho no bus\nexit " + status + "\n";
        for (String name : List.of(program, "my 100% app")) {
            assertThat(Files.writeString(home.resolve(name), script).toFile().setExecutable(true))
                    .isTrue();
        }
        Environment environment = new Environment(
                system, false, home, home, Map.of("PATH", home.toString(), "XDG_STATE_HOME", home + "/state"));
        return new UserTimer(
                environment, TimerSetup.of(environment, List.of(home + "/my 100% app", "a&b $HOME", "run-due")));
    }

    private Path unit(String kind) {
        return home.resolve(".config/systemd/user/virtloom-plans." + kind);
    }

    private List<String> calls() throws IOException {
        return Files.readAllLines(home.resolve("calls"));
    }

    private static String valueIn(Path file, String path) throws Exception {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        path,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(file.toFile()));
    }
}
