package org.virtloom.ui.shell.sidebar;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostMemory;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.dashboard.Concern;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** What a row of the sidebar shows. */
final class SidebarRow extends VBox {
    private final SidebarViewModel model;
    private final FontIcon icon = Icons.of(Feather.SERVER, "toned");
    private final Label name = Nodes.label("");
    private final Label count = Nodes.unshrinkable(Nodes.label("", "muted", "host-count"));
    private final Label problems = Nodes.unshrinkable(Nodes.label("", "toned", "problem-count"));
    private final Node problemIcon = Icons.of(Feather.ALERT_TRIANGLE, "toned");
    private final ProgressBar memory = Nodes.growing(Nodes.styled(new ProgressBar(), "small", "host-memory"));
    private final Label remark = Nodes.label("", "muted", "small-text");
    private final HBox marks = Nodes.styled(new HBox(), "tags");
    private final Label onlyMark = Nodes.unshrinkable(Nodes.label("", "tag"));
    private final HBox load = Nodes.styled(new HBox(onlyMark, memory, remark), "tags");
    private final VBox below = Nodes.styled(new VBox(marks, load), "host-facts");
    private final StringProperty words = new SimpleStringProperty("");
    private List<String> shownMarks = List.of();

    SidebarRow(SidebarViewModel model) {
        this.model = model;
        getChildren().add(Nodes.styled(new HBox(icon, name, Nodes.spacer(), problems, count), "sidebar-line"));
        setMinWidth(0);
        memory.setPrefWidth(0);
        problems.setGraphic(problemIcon);
        Controls.tooltip(this, words);
    }

    static boolean isTop(Place place) {
        return place instanceof Place.Tags || (place instanceof Place.Page page && page.page() == HostPage.MACHINES);
    }

    /** The host, if this is the host's own row and not one of its pages. */
    static Optional<HostViewModel> hostOf(Place place) {
        return SidebarViewModel.hostOf(place).filter(host -> isTop(place));
    }

    /** Updates the row, and returns its content as text. */
    String show(Place place) {
        Optional<HostViewModel> host = hostOf(place);
        getChildren().remove(1, host.isPresent() ? 1 : getChildren().size());
        if (host.isPresent() && getChildren().size() == 1) {
            getChildren().add(below);
        }
        showProblems(isTop(place) && place instanceof Place.Page ? model.concerns(host) : List.of());
        if (host.isPresent()) {
            renderHost(host.get());
        } else if (place instanceof Place.Page page) {
            showLine(
                    icon(page.page()),
                    Tone.NEUTRAL,
                    title(page),
                    isTop(place) ? Units.number(model.hosts.machineCount()) : "");
        } else if (place instanceof Place.Tag tag) {
            showLine(Feather.HASH, Tone.NEUTRAL, tag.name(), Units.number(model.machinesWith(tag)));
        } else {
            showLine(Feather.TAG, Tone.NEUTRAL, Messages.get("shell.sidebar.tags"), "");
        }
        if (host.isEmpty()) {
            words.set(name.getText());
        }
        return words.get();
    }

    private void showLine(Ikon glyph, Tone tone, String title, String figure) {
        icon.setIconCode(glyph);
        Nodes.setTone(icon, tone);
        name.setText(title);
        count.setText(figure);
    }

    private void showProblems(List<Concern> concerns) {
        Tone tone = concerns.stream().anyMatch(concern -> concern.tone() == Tone.BAD) ? Tone.BAD : Tone.WARNING;
        Nodes.setShown(problems, !concerns.isEmpty());
        problems.setText(Units.number(concerns.size()));
        Nodes.setTone(problems, tone);
        Nodes.setTone(problemIcon, tone);
    }

    private void renderHost(HostViewModel host) {
        ConnectionState state = host.state().getValue();
        showLine(
                switch (state) {
                    case CONNECTED -> Feather.SERVER;
                    case CONNECTING -> Feather.LOADER;
                    case DISCONNECTED -> Feather.CIRCLE;
                    case LOST -> Feather.WIFI_OFF;
                    case FAILED -> Feather.ALERT_OCTAGON;
                },
                switch (state) {
                    case CONNECTED -> Tone.GOOD;
                    case CONNECTING -> Tone.ACCENT;
                    case DISCONNECTED -> Tone.NEUTRAL;
                    case LOST -> Tone.WARNING;
                    case FAILED -> Tone.BAD;
                },
                host.name(),
                state == ConnectionState.CONNECTED
                        ? Units.number(host.machines().size())
                        : "");
        Optional<HostMemory> known = model.health
                .memory(host)
                .filter(all -> all.total() > 0
                        && state == ConnectionState.CONNECTED
                        && host.uri().equals(host.entry().uri()));
        Nodes.setShown(memory, known.isPresent());
        known.ifPresent(all -> memory.setProgress(1 - (double) all.available() / all.total()));
        remark.setText(known.map(all ->
                        Messages.get("shell.sidebar.memoryShare", Units.percent(Math.rint(100 * memory.getProgress()))))
                .orElseGet(() -> HostListViewModel.address(host)));
        if (!shownMarks.equals(model.marksOf(host))) {
            shownMarks = model.marksOf(host);
            marks.getChildren()
                    .setAll(shownMarks.stream()
                            .map(mark -> Nodes.label(mark, "tag"))
                            .toList());
        }
        // A single badge shares the line with the memory use, but not with an address, which needs the space.
        boolean shared = shownMarks.size() == 1 && known.isPresent();
        onlyMark.setText(shared ? shownMarks.get(0) : "");
        Nodes.setShown(onlyMark, shared);
        Nodes.setShown(marks, !shared && !shownMarks.isEmpty());
        List<String> lines = new ArrayList<>(List.of(HostListViewModel.description(host)));
        known.ifPresent(all -> lines.add(Messages.get(
                "shell.sidebar.memory", Units.bytes((double) (all.total() - all.available())), Units.bytes((double)
                        all.total()))));
        int concerns = model.concerns(Optional.of(host)).size();
        if (concerns > 0) {
            lines.add(Messages.get("shell.sidebar.problems", concerns));
        }
        words.set(String.join("\n", lines));
    }

    private static String title(Place.Page place) {
        if (place.page() == HostPage.MACHINES) {
            return Messages.get("hosts.all");
        }
        return place.page() == HostPage.ACTIVITY && place.host().isPresent()
                ? Messages.get("shell.sidebar.hostActivity")
                : place.page().title();
    }

    private static Ikon icon(HostPage page) {
        return switch (page) {
            case MACHINES -> Feather.GRID;
            case DASHBOARD -> Feather.PIE_CHART;
            case BACKUPS -> Feather.ARCHIVE;
            case ACTIVITY -> Feather.LIST;
            case SUMMARY -> Feather.ACTIVITY;
            case STORAGE -> Feather.HARD_DRIVE;
            case NETWORKS -> Feather.SHARE_2;
            case DEVICES -> Feather.CPU;
            case INTERFACES -> Feather.LINK;
            case FILTERS -> Feather.SHIELD;
            case SECRETS -> Feather.KEY;
        };
    }
}
