package org.virtloom.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import javafx.application.Platform;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.window.App;
import org.virtloom.ui.host.storage.VolumeRow;
import org.virtloom.ui.shell.sidebar.Place;

/** Opens a pool of 5,000 volumes in the window, at a round trip of 50 ms. */
@LabTest
class PoolBenchmark {
    private static final int VOLUMES = 5000;
    private static final int ROUNDS = 3;

    @TempDir
    Path home;

    @Test
    void fromTheClickToTheRows(LabHost host) throws IOException {
        Path folder = Files.createDirectory(host.folder().resolve("many"));
        for (int index = 0; index < VOLUMES; index++) {
            Files.writeString(folder.resolve("disk-" + index + ".img"), "data");
        }
        host.virsh("pool-create-as", "many", "dir", "--target", folder.toString());
        try (DistantLink link = new DistantLink(host.port(), Duration.ofMillis(50))) {
            for (int round = 1; round <= ROUNDS; round++) {
                try (App app = App.connectedTo(home, "qemu+tcp://127.0.0.1:" + link.port() + "/session")) {
                    app.find(Messages.get("shell.noMachines"));
                    TreeCell<Place> pages = app.find("#page-storage");
                    long start = System.nanoTime();
                    Platform.runLater(
                            () -> pages.getTreeView().getSelectionModel().select(pages.getTreeItem()));
                    TableView<?> table = (TableView<?>) Waits.await()
                            .pollInterval(Duration.ofMillis(5))
                            .until(() -> App.onFx(() -> pages.getScene().lookup("#volumes")), Objects::nonNull);
                    long listed = millisUntil(start, () -> table.getItems().size() == VOLUMES);
                    long screen = millisUntil(
                            start, () -> ((VolumeRow) table.getItems().get(0)).described());
                    long all = millisUntil(
                            start, () -> ((VolumeRow) table.getItems().get(VOLUMES - 1)).described());
                    System.out.printf(
                            "round %d: all names after %d ms, the first screen's sizes after %d ms, all sizes after %d ms%n",
                            round, listed, screen, all);
                }
            }
        }
    }

    private static long millisUntil(long start, Callable<Boolean> condition) {
        Waits.await().pollInterval(Duration.ofMillis(5)).until(() -> App.onFx(condition));
        return (System.nanoTime() - start) / 1_000_000;
    }
}
