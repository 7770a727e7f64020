package org.virtloom.ui.machine.hardware;

import java.util.Optional;
import javafx.css.PseudoClass;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.layout.HBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.machine.devices.DeviceIcons;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;

/** A line of the Hardware list: an icon, a name, a few words, and a mark when the part needs attention. */
final class PartCell extends TableCell<String, String> {
    private static final PseudoClass NESTED = PseudoClass.getPseudoClass("nested");

    private final HardwareTabViewModel model;
    private final FontIcon icon = Icons.of(Feather.BOX, "part-icon");
    private final Label name = Nodes.unshrinkable(Nodes.label(""));
    private final Label summary = Nodes.growing(Nodes.label("", "muted", "small-text"));
    private final FontIcon mark = Icons.of(Feather.CLOCK, "toned");
    private final HBox line = Nodes.styled(Nodes.row(icon, name, summary, mark), "part");

    PartCell(HardwareTabViewModel model) {
        this.model = model;
        summary.setMinWidth(0);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        // Tied to the scene, so that a cell that the table has dropped stops listening.
        model.changed.changes().when(sceneProperty().isNotNull()).subscribe(change -> paint());
    }

    static Ikon iconOf(Part part) {
        if (part instanceof Part.OfDevice of) {
            return DeviceIcons.of(of.device().shown());
        }
        if (part instanceof Part.Controllers controllers) {
            return controllers.open() ? Feather.CHEVRON_DOWN : Feather.CHEVRON_RIGHT;
        }
        return switch ((Part.Basic) part) {
            case PROCESSOR -> Feather.CPU;
            case MEMORY -> Feather.LAYERS;
            case BOOT, INIT -> Feather.POWER;
            case FIRMWARE -> Feather.TOOL;
        };
    }

    @Override
    protected void updateItem(@Nullable String key, boolean empty) {
        super.updateItem(key, empty);
        paint();
    }

    private void paint() {
        Optional<Part> shown = Optional.ofNullable(isEmpty() ? null : getItem()).flatMap(model::part);
        setGraphic(shown.isPresent() ? line : null);
        shown.ifPresent(part -> {
            DeviceTableViewModel.Status status = model.status(part);
            icon.setIconCode(iconOf(part));
            name.setText(model.name(part));
            summary.setText(model.summary(part));
            mark.setIconCode(status.tone() == Tone.WARNING ? Feather.CLOCK : Icons.forTone(status.tone()));
            Nodes.setTone(mark, status.tone());
            Nodes.setShown(mark, !status.text().isEmpty());
            line.pseudoClassStateChanged(
                    NESTED,
                    part instanceof Part.OfDevice of && of.device().shown().kind() == DeviceKind.CONTROLLER);
            setAccessibleText(String.join(" ", name.getText(), summary.getText(), status.text())
                    .strip());
        });
    }
}
