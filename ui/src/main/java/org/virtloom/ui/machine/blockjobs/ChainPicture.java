package org.virtloom.ui.machine.blockjobs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A backing chain from left to right: the base first, and each image pointing at the one that it is built on. */
final class ChainPicture extends FlowPane {
    private static final int WIDEST = 230;

    private final List<ToggleButton> boxes = new ArrayList<>();
    private List<Disks.Image> shown = List.of();

    ChainPicture() {
        super(4, 6);
    }

    /** A small, non-interactive picture that marks the images that a job writes or drops. */
    static Region captioned(
            String caption, List<Disks.Image> chain, Set<Disks.Image> written, Set<Disks.Image> dropped) {
        ChainPicture picture = new ChainPicture();
        picture.lay(chain.stream()
                .map(image -> {
                    Label chip = Nodes.label(HostPaths.fileName(image.source()), "image-chip");
                    if (written.contains(image)) {
                        Nodes.styled(chip, "written").setGraphic(Icons.of(Feather.EDIT_3));
                    } else if (dropped.contains(image)) {
                        Nodes.styled(chip, "dropped");
                    }
                    return described(chip, image);
                })
                .toList());
        return new HBox(8, Nodes.label(caption, "muted", "chain-caption"), Nodes.growing(picture));
    }

    /** The boxes are reused while the chain is unchanged, so that the keyboard focus is kept. */
    void showPickable(List<Disks.Image> chain, Map<String, ImageSize> sizes, IntPredicate picked, IntConsumer pick) {
        if (!chain.equals(shown)) {
            shown = chain;
            boxes.clear();
            for (int position = 0; position < chain.size(); position++) {
                boxes.add(box(position, pick));
            }
            lay(boxes);
        }
        for (int position = 0; position < chain.size(); position++) {
            Disks.Image image = chain.get(position);
            String facts = Stream.of(
                            image.format(),
                            Optional.ofNullable(sizes.get(image.source()))
                                    .map(size -> Units.bytes((double) size.allocation()))
                                    .orElse(""),
                            position == 0 ? Messages.get("blocks.active") : "")
                    .filter(fact -> !fact.isEmpty())
                    .collect(Collectors.joining(" · "));
            ToggleButton box = boxes.get(position);
            box.setSelected(picked.test(position));
            box.setAccessibleText(image.source() + ", " + facts);
            Label name = Nodes.label(HostPaths.fileName(image.source()), "text-bold");
            name.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
            name.setGraphic(picked.test(position) ? Icons.of(Feather.CHECK) : null);
            box.setGraphic(new VBox(1, name, Nodes.label(facts, "muted", "small-text")));
        }
    }

    private ToggleButton box(int position, IntConsumer pick) {
        ToggleButton box = Nodes.named("image-" + position, Nodes.styled(new ToggleButton(), "image-box"));
        box.setOnAction(event -> pick.accept(position));
        return described(box, shown.get(position));
    }

    private static <L extends Labeled> L described(L control, Disks.Image image) {
        control.setMaxWidth(WIDEST);
        control.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        control.setTooltip(new Tooltip(image.source()));
        return control;
    }

    private void lay(List<? extends Node> activeFirst) {
        getChildren().clear();
        for (int position = activeFirst.size() - 1; position >= 0; position--) {
            getChildren().add(activeFirst.get(position));
            if (position > 0) {
                getChildren().add(Icons.of(Feather.ARROW_LEFT, "toned"));
            }
        }
    }
}
