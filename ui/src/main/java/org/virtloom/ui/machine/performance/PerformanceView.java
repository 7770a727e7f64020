package org.virtloom.ui.machine.performance;

import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FileExport;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.RememberedFolder;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.performance.ExportViewModel.Format;
import org.virtloom.ui.machine.performance.PerformanceViewModel.Page;

/** The Performance tab. */
public final class PerformanceView extends VBox {
    private static final int CARD_WIDTH = 310;

    private final PerformanceViewModel model;
    private final Label caption = Nodes.label("", "panel-title", "export-caption");
    private final VBox sheet = Nodes.styled(new VBox(), "chart-sheet");
    private final Map<Page, Cards> pages = new EnumMap<>(Page.class);
    private ExportViewModel.Chooser chooser = this::askForFile;

    public PerformanceView(PerformanceViewModel model) {
        this.model = model;
        setId("performance");
        getStylesheets().add(Themes.stylesheet("performance"));
        model.windowInView.bind(Nodes.windowInView(this));
        Nodes.setShown(caption, false);
        model.page.subscribe(page -> sheet.getChildren().setAll(caption, pages.computeIfAbsent(page, this::cards)));
        ScrollPane scroller = Nodes.scrolling(sheet);
        scroller.setFitToHeight(true);
        Label note = Nodes.named("history-note", Nodes.paragraph("", "muted", "history-note"));
        note.textProperty().bind(model.note);
        getChildren()
                .addAll(
                        Nodes.styled(bar(), "tab-bar"),
                        Nodes.shownWhen(model.note.isNotEmpty(), note),
                        Nodes.growing(scroller));
    }

    /** Replaces the system's file chooser, which a window without a display does not have. */
    public void setChooser(ExportViewModel.Chooser chooser) {
        this.chooser = chooser;
    }

    private HBox bar() {
        ObservableValue<Boolean> byDevice = Bindings.createBooleanBinding(
                () -> model.page.get() == Page.SUMMARY && !model.range.get().isLong(), model.page, model.range);
        FlowPane choices = new FlowPane(
                8,
                4,
                Controls.segments(
                        "page", List.of(Page.values()), page -> Messages.of("performance.page", page), model.page),
                ranges(),
                Nodes.shownWhen(
                        byDevice,
                        devices(
                                "disk-choice",
                                Messages.get("performance.allDisks"),
                                model.disk,
                                UnaryOperator.identity())),
                Nodes.shownWhen(
                        byDevice,
                        devices("nic-choice", Messages.get("performance.allInterfaces"), model.nic, model::nicLabel)),
                detailChoice(DetailChart.VCPU, Messages.get("performance.allVcpus")),
                detailChoice(DetailChart.CACHE, Messages.get("performance.cacheMonitor")),
                detailChoice(DetailChart.MEMORY_BANDWIDTH, Messages.get("performance.bandwidthMonitor")));
        return Nodes.row(
                Nodes.growing(choices),
                Nodes.shownWhen(
                        model.guestMemoryMissing(),
                        Controls.explained(model.startMemoryReports(), Feather.ACTIVITY, "flat", "small", "accent")),
                exportMenu());
    }

    private Node ranges() {
        ComboBox<PerformanceViewModel.Range> box =
                Controls.choice("range", model.ranges, range -> Messages.of("performance.range", range), model.range);
        box.setAccessibleText(Messages.get("performance.rangeChoice"));
        return Nodes.unshrinkable(box);
    }

    private Cards cards(Page page) {
        Cards cards = Nodes.growing(new Cards(CARD_WIDTH));
        if (page == Page.DETAILED) {
            cards.getChildren().addAll(DetailPage.cards(model.details));
            return cards;
        }
        for (ChartKind kind : ChartKind.values()) {
            cards.getChildren()
                    .add(Nodes.named(
                            "chart-" + Words.of(kind),
                            new ChartCard(Messages.of("performance.chart", kind), kind.scale(), model.chart(kind))));
        }
        cards.getChildren().add(new EventsCard(model.chart(ChartKind.CPU)));
        return cards;
    }

    private Node detailChoice(DetailChart kind, String name) {
        DeviceChoice choice = model.details.device(kind);
        ComboBox<String> box = devices(
                Words.of(kind) + "-choice", name, choice, device -> Messages.of("performance.choice", kind, device));
        box.setPrefWidth(kind == DetailChart.VCPU ? 120 : 200);
        return Nodes.shownWhen(
                model.page
                        .isEqualTo(Page.DETAILED)
                        .and(Bindings.size(choice.choices).greaterThan(1)),
                box);
    }

    private static ComboBox<String> devices(String id, String all, DeviceChoice choice, UnaryOperator<String> label) {
        ComboBox<String> box = Controls.choice(
                id,
                choice.choices,
                device -> device.equals(DeviceChoice.ALL) ? all : label.apply(device),
                choice.chosen);
        box.setAccessibleText(all);
        box.setPrefWidth(130);
        box.setMinWidth(0);
        return box;
    }

    private Node exportMenu() {
        MenuButton menu = new MenuButton(Messages.get("performance.export"), Icons.of(Feather.DOWNLOAD));
        ExportViewModel.Chooser current = (format, name) -> {
            // Otherwise the menu would stay open while the file chooser is open.
            menu.hide();
            return chooser.choose(format, name);
        };
        menu.getItems()
                .addAll(
                        Controls.menuItem(model.export.command(Format.PNG, current, this::picture)),
                        Controls.menuItem(model.export.command(Format.CSV, current, model::csv)));
        return Nodes.unshrinkable(Nodes.named("export", menu));
    }

    // The caption is shown only between two frames, so it appears in the picture but never on screen.
    private FileExport.Content picture(MachineViewModel machine) {
        caption.setText(Messages.get(
                "performance.caption",
                machine.name(),
                machine.host().name(),
                DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss z")
                        .format(ZonedDateTime.now(ZoneId.systemDefault()))));
        Nodes.setShown(caption, true);
        FileExport.Content png = PngPicture.of(sheet);
        Nodes.setShown(caption, false);
        return png;
    }

    private Optional<Path> askForFile(Format format, String name) {
        FileChooser dialog = new FileChooser();
        dialog.setTitle(Messages.get("performance.export"));
        dialog.setInitialFileName(name);

        dialog.getExtensionFilters()
                .add(new FileChooser.ExtensionFilter(
                        Messages.of("performance.fileType", format), "*." + Words.of(format)));
        return RememberedFolder.choose(getScene().getWindow(), dialog, dialog::showSaveDialog);
    }
}
