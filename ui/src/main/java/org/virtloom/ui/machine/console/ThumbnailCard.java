package org.virtloom.ui.machine.console;

import javafx.scene.control.Label;
import javafx.scene.image.Image;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.InView;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** The Overview's picture of the screen, which leads to the console. */
public final class ThumbnailCard extends StackPane {
    private static final int HEIGHT = 150;

    public ThumbnailCard(ThumbnailViewModel model) {
        getStylesheets().add(Themes.stylesheet("console"));
        ImageView image = Nodes.named("thumbnail", new ImageView());
        image.setPreserveRatio(true);
        image.setAccessibleText(Messages.get("console.page.SCREEN"));
        image.setOnMouseClicked(event -> model.openConsole.run());
        model.picture().subscribe(picture -> {
            image.setImage(picture.map(ThumbnailCard::imageOf).orElse(null));
            image.setVisible(picture.isPresent());
        });
        Label absence = Nodes.shownWhen(image.visibleProperty().not(), Nodes.paragraph("", "muted", "blank-text"));
        absence.textProperty().bind(model.absence());
        StackPane frame = Nodes.styled(new StackPane(image, absence), "thumbnail-frame");
        frame.setMinSize(0, HEIGHT);
        frame.setPrefSize(0, HEIGHT);
        image.fitWidthProperty().bind(frame.widthProperty());
        image.fitHeightProperty().bind(frame.heightProperty());
        HBox heading = Nodes.row(
                Nodes.growing(Nodes.label(Messages.get("console.page.SCREEN"), "panel-title")),
                Controls.explained(model.openConsole, Feather.MONITOR, "flat", "small", "accent"));
        getChildren().add(Nodes.named("card-screen", Cards.card(heading, Nodes.growing(frame))));
        model.inView.bind(InView.of(this));
    }

    static Image imageOf(Picture picture) {
        WritableImage image = new WritableImage(picture.width(), picture.height());
        image.getPixelWriter()
                .setPixels(
                        0,
                        0,
                        picture.width(),
                        picture.height(),
                        PixelFormat.getIntArgbInstance(),
                        picture.pixels(),
                        0,
                        picture.width());
        return image;
    }
}
