package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.operation.restore.LocalBackups;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.Operator;
import org.virtloom.ui.host.pages.HostPage;

/** From the list of backups to a running machine, on a real daemon. */
@LabTest
@Tag("backups")
class RestoreWindowTest {
    @TempDir
    Path home;

    @Test
    void aLostMachineIsVerifiedTriedCopiedAndRestored(LabHost host) throws IOException {
        Path folder = host.folder().resolve("window-backups");
        try (DiskGuest guest = new DiskGuest(host, "mislaid");
                Operator vm = Operator.of(host, guest.uuid(), folder)) {
            guest.write(3, 33);
            vm.succeed(vm.backingUp());
            guest.close();
            Files.delete(guest.disk());
            try (App app = App.connectedTo(home, host.uri())) {
                Consumer<String> open = button -> {
                    new HostSteps(app).open(HostPage.BACKUPS);
                    app.awaitText("#backups", "mislaid (no longer exists)");
                    app.click("mislaid (no longer exists)");
                    app.click(button);
                };
                open.accept("#verify-backup");
                app.submit("All files are present and intact");

                open.accept("#copy-backup");
                app.fill("#field-local-folder", home.resolve("copies").toString());
                Waits.await().until(() -> app.isEnabled("#submit"));
                app.submit("Copied 1 backup");
                assertThat(LocalBackups.read(home.resolve("copies")).backups()).hasSize(1);

                open.accept("#test-restore");
                Waits.await().until(() -> app.isEnabled("#submit"));
                app.submit();
                String tried = host.virsh("list", "--name");
                assertThat(tried).startsWith("mislaid-restore-test-");
                Waits.eventually(() -> assertThat(app.windowTitles()).anyMatch(title -> title.contains(tried)));
                Window console = App.onFx(app.find(".menu-bar").getScene()::getWindow);
                app.robot.interact(() -> console.fireEvent(new WindowEvent(console, WindowEvent.WINDOW_CLOSE_REQUEST)));
                host.virsh("destroy", tried);
                Waits.await().until(() -> !host.virsh("list", "--all").contains(tried));

                open.accept("#restore-backup");
                app.click("#wizard-next");
                app.awaitText("#restore-plan", guest.disk().toString());
                assertThat(app.isEnabled("#submit")).isFalse();
                app.click("#accept-warnings");
                app.click("#field-start");
                app.submit();
                Waits.await().until(() -> host.virsh("list", "--name").equals("mislaid"));
                assertThat(guest.read().get(3)).isEqualTo(33);
            }
        } finally {
            host.forgetPool(folder);
        }
    }
}
