package org.virtloom.ui.host.connections;

import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A host in the sidebar; the empty item stands for all hosts. */
final class HostCell extends ListCell<Optional<HostViewModel>> {
    private static final int SHORT_NAME = 11;
    private static final double LEAST_NAME_WIDTH = 90;

    private final HostListViewModel model;
    private final FontIcon icon = Icons.of(Feather.SERVER, "toned");
    private final Label name = Nodes.label("", "host-name");
    private final Label count = Nodes.unshrinkable(Nodes.label("", "muted", "host-count"));
    private final Label address = Nodes.label("", "muted", "small-text");
    private final HBox tags = Nodes.styled(new HBox(), "tags");

    private final HBox content = Nodes.row(
            icon,
            Nodes.growing(new VBox(2, Nodes.styled(new HBox(name, tags, Nodes.spacer(), count), "tags"), address)));
    private final Tooltip tooltip = new Tooltip();
    private List<String> shownTags = List.of();

    HostCell(HostListViewModel model) {
        this.model = model;
        setPrefWidth(0);
        content.setMinWidth(0);
        // The tags give way before the name does, except for a single one, which may be a warning.
        tags.minWidthProperty()
                .bind(Bindings.size(tags.getChildren()).map(size -> size.intValue() > 1 ? 0 : USE_PREF_SIZE));
        name.minWidthProperty()
                .bind(name.textProperty().map(text -> text.length() <= SHORT_NAME ? USE_PREF_SIZE : LEAST_NAME_WIDTH));
        tooltip.setWrapText(true);
        tooltip.setMaxWidth(480);
        itemProperty().flatMap(unused -> model.changed().changes()).subscribe((before, after) -> render());
        setOnMouseClicked(event -> {
            if (event.getClickCount() == 2 && !isEmpty()) {
                model.connect().run();
            }
        });
    }

    @Override
    protected void updateItem(Optional<HostViewModel> item, boolean empty) {
        super.updateItem(item, empty);
        render();
    }

    private void render() {
        boolean blank = isEmpty() || getItem() == null;
        setGraphic(blank ? null : content);
        setTooltip(blank || getItem().isEmpty() ? null : tooltip);
        if (!blank) {
            Nodes.setShown(address, getItem().isPresent());
            Nodes.setShown(tags, getItem().isPresent());
            getItem().ifPresentOrElse(this::renderHost, this::renderAll);
        }
    }

    private void renderAll() {
        icon.setIconCode(Feather.GRID);
        Nodes.setTone(icon, Tone.NEUTRAL);
        name.setText(Messages.get("hosts.all"));
        count.setText(Units.number(model.machineCount()));
        setAccessibleText(name.getText());
    }

    private void renderHost(HostViewModel host) {
        ConnectionState state = host.state().getValue();
        icon.setIconCode(
                switch (state) {
                    case CONNECTED -> Feather.SERVER;
                    case CONNECTING -> Feather.LOADER;
                    case DISCONNECTED -> Feather.CIRCLE;
                    case LOST -> Feather.WIFI_OFF;
                    case FAILED -> Feather.ALERT_OCTAGON;
                });
        Nodes.setTone(
                icon,
                switch (state) {
                    case CONNECTED -> Tone.GOOD;
                    case CONNECTING -> Tone.ACCENT;
                    case DISCONNECTED -> Tone.NEUTRAL;
                    case LOST -> Tone.WARNING;
                    case FAILED -> Tone.BAD;
                });
        name.setText(host.name());
        count.setText(
                state == ConnectionState.CONNECTED
                        ? Units.number(host.machines().size())
                        : "");
        address.setText(HostListViewModel.address(host));
        if (!shownTags.equals(HostListViewModel.tags(host))) {
            shownTags = HostListViewModel.tags(host);
            tags.getChildren()
                    .setAll(shownTags.stream()
                            .map(tag -> Nodes.label(tag, "tag"))
                            .toList());
        }

        tooltip.setText(HostListViewModel.description(host));
        setAccessibleText(tooltip.getText());
    }
}
