package org.virtloom.connection.simulator.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.virtloom.model.console.KeyLayout;
import org.virtloom.model.console.NamedKey;
import org.virtloom.model.terminal.Terminal;
import org.virtloom.model.text.Text;

/** A simulated machine's screen: a prompt under a banner that says that it is simulated. */
final class SimulatedScreen {
    private static final int WIDTH = 800;
    private static final int HEIGHT = 500;
    private static final int BAND_HEIGHT = 56;
    private static final int MARGIN = 16;
    private static final int ROW_HEIGHT = 20;
    private static final Map<Integer, String> CONTROLS = Map.of(
            NamedKey.ENTER.key().code(),
            "\r",
            NamedKey.BACK_SPACE.key().code(),
            "\177",
            NamedKey.SPACE.key().code(),
            " ");

    private final Terminal terminal = new Terminal(reply -> {});
    private final SimulatedPrompt prompt;

    SimulatedScreen(String machine) {
        terminal.resize(76, 21);
        prompt = new SimulatedPrompt(machine, text -> terminal.write(text.getBytes(UTF_8)));
        prompt.greet();
    }

    /** The guest has a US layout. */
    void press(List<Integer> chord) {
        int place = chord.get(chord.size() - 1);
        if (!chord.contains(NamedKey.CONTROL.key().code())) {
            prompt.type(KeyLayout.US
                    .textAt(place, chord.contains(NamedKey.SHIFT.key().code()) || chord.contains(0x36))
                    .orElse(CONTROLS.getOrDefault(place, "")));
        }
    }

    byte[] toPpm() {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setColor(new Color(0x14_2033));
        pen.fillRect(0, 0, WIDTH, HEIGHT);
        pen.setColor(new Color(0x1f_5fbf));
        pen.fillRect(0, 0, WIDTH, BAND_HEIGHT);
        pen.setColor(Color.WHITE);
        pen.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 30));
        pen.drawString(Text.of("console.demo.band").toString(), MARGIN, BAND_HEIGHT - MARGIN);
        pen.setFont(new Font(Font.MONOSPACED, Font.PLAIN, 16));
        List<String> rows = (terminal.screenText() + " _").lines().toList();
        for (int row = 0; row < rows.size(); row++) {
            pen.drawString(rows.get(row), MARGIN, BAND_HEIGHT + ROW_HEIGHT * (row + 1));
        }
        pen.dispose();
        byte[] header = ("P6\n" + WIDTH + " " + HEIGHT + "\n255\n").getBytes(UTF_8);
        byte[] file = Arrays.copyOf(header, header.length + 3 * WIDTH * HEIGHT);
        int at = header.length;
        for (int pixel : (int[]) image.getRaster().getDataElements(0, 0, WIDTH, HEIGHT, null)) {
            file[at++] = (byte) (pixel >> 16);
            file[at++] = (byte) (pixel >> 8);
            file[at++] = (byte) pixel;
        }
        return file;
    }
}
