package org.virtloom.tests.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javafx.scene.control.TabPane;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.ui.machine.detail.DetailTab;

@Tag("keyboard")
class PaletteTest {
@TempDir Path home;

@Test void itKnowsEveryActionOfEveryTab() { try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
Map<String, String> offered = new TreeMap<>();
for (String machine : List.of("web-1", "db-replica")) { app.select(machine);
for (DetailTab tab : DetailTab.values()) { app.showTab(tab);
for (int index = 0; index < Math.max(1, App.onFx(() -> Offered.innerPages().size())); index++) { int page = index;
app.robot.interact(() -> Offered.innerPages().stream().skip(page).findFirst().ifPresent(Runnable::run));
new Camera(app).settle();
TabPane tabs = app.find("#tabs");
app.robot.interact(() -> { Offered.selectFirstRows(); Offered.commands(tabs.getSelectionModel().getSelectedItem().getContent()).forEach(command -> offered.put(command.id(), tab + " " + page + " " + command.label())); }); } } }
offered.forEach((k, v) -> System.out.println("OFFERED " + k + " " + v));
} }
}
