package org.virtloom.ui.machine.console;

import java.util.Optional;
import javafx.scene.image.ImageView;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.ui.kit.widgets.Nodes;

/** The pointer of a guest with a relative mouse, which a SPICE guest does not draw into its screen. */
final class GuestPointer extends Pane {
    private final ImageView pointer = Nodes.named("guest-pointer", new ImageView());
    private final ScreenViewModel model;

    GuestPointer(Region picture, ScreenViewModel model) {
        this.model = model;
        setManaged(false);
        setMouseTransparent(true);
        pointer.setManaged(false);
        getChildren().add(pointer);
        Rectangle edge = new Rectangle();
        setClip(edge);
        picture.boundsInParentProperty().subscribe(bounds -> {
            relocate(picture.getLayoutX(), picture.getLayoutY());
            edge.setWidth(picture.getWidth());
            edge.setHeight(picture.getHeight());
            place(picture);
        });
        model.cursor().subscribe(shape -> {
            pointer.setImage(shape.map(CursorShape::picture)
                    .filter(drawn -> drawn.pixels().length > 0)
                    .map(ThumbnailCard::imageOf)
                    .orElse(null));
            place(picture);
        });
        model.cursorPlace.subscribe((before, after) -> place(picture));
        model.relative().subscribe((before, after) -> place(picture));
    }

    private void place(Region picture) {
        Optional<CursorShape> shape = model.cursor().getValue();
        Optional<CursorPlace> place = model.cursorPlace.get();
        setVisible(model.relative().getValue()
                && shape.isPresent()
                && place.isPresent()
                && model.screen().isPresent());
        if (isVisible()) {
            double scale = picture.getWidth() / model.screen().orElseThrow().width();
            pointer.setFitWidth(shape.orElseThrow().picture().width() * scale);
            pointer.setFitHeight(shape.orElseThrow().picture().height() * scale);
            pointer.setX((place.orElseThrow().x() - shape.orElseThrow().hotX()) * scale);
            pointer.setY((place.orElseThrow().y() - shape.orElseThrow().hotY()) * scale);
        }
    }
}
