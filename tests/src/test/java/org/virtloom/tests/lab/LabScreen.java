package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.Font;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.console.display.Pictures;
import org.virtloom.model.console.Picture;

/**
 * Sets a mode on the lab guest's VGA card and paints a picture, from inside the guest, which has no graphics driver.
 */
public final class LabScreen {
    private static final int BANK_BYTES = 64 << 10;

    private final LabHost host;
    private final Path disk;

    public LabScreen(LabHost host) {
        this.host = host;
        disk = host.folder().resolve(UUID.randomUUID() + ".raw");
        Commands.output(host.asOwner(List.of("truncate", "-s", "16M", disk.toString())));
    }

    /** The disk on which pictures reach the guest. */
    public String device() {
        return "<disk type='file'><driver type='raw'/><source file='%s'/><target dev='vdb' bus='virtio'/></disk>"
                .formatted(disk);
    }

    public void show(LabGuest guest, Picture picture) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(new byte[Integer.BYTES * picture.pixels().length])
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(picture.pixels());
        Files.write(disk, bytes.array(), StandardOpenOption.WRITE);
        // Bochs's registers: 1 and 2 are the size, 3 the depth, 4 switches on, and 5 picks the bank at 0xa0000.
        guest.shell(
                ("bar=$(sed -n '3s/ .*//p' /sys/bus/pci/devices/0000:00:02.0/resource); r() { devmem $((bar+1280+2*$1)) 16 $2; };"
                                + " r 4 0; r 1 %d; r 2 %d; r 3 32; r 4 1; for b in $(seq 0 %d); do r 5 $b;"
                                + " dd if=/dev/vdb iflag=direct of=/dev/mem conv=notrunc bs=64k skip=$b seek=10 count=1 2>/dev/null; done")
                        .formatted(picture.width(), picture.height(), bytes.capacity() / BANK_BYTES));
    }

    /** What {@code virsh screenshot} sees. */
    public static Picture witness(LabHost host, LabGuest guest) throws IOException {
        return witness(host, guest, 0);
    }

    public static Picture witness(LabHost host, LabGuest guest, int screen) throws IOException {
        Path file = host.folder().resolve(guest.uuid() + ".shot");
        guest.virsh("screenshot", file.toString(), "--screen", "" + screen);
        return Pictures.read(Files.readAllBytes(file));
    }

    public static void assertSame(Picture actual, Picture expected) {
        assertThat(actual.width() + "x" + actual.height()).isEqualTo(expected.width() + "x" + expected.height());
        assertThat(Arrays.mismatch(actual.pixels(), expected.pixels()))
                .as("the first pixel that differs")
                .isEqualTo(-1);
    }

    /** A gradient with two windows of text, one smoothed, and a small photograph: something for each kind of tile. */
    public static Picture desktop(int width, int height) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        Graphics2D pen = image.createGraphics();
        pen.setPaint(new GradientPaint(0, 0, new Color(0x1b3a6b), width, height, new Color(0x8a4f9e)));
        pen.fillRect(0, 0, width, height);
        pen.setFont(new Font(Font.MONOSPACED, Font.PLAIN, 14));
        window(pen, width / 20, height / 10, width * 2 / 5, height * 4 / 5, Color.BLACK, Color.LIGHT_GRAY);
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        window(pen, width / 2, height / 20, width * 9 / 20, height * 3 / 5, Color.WHITE, Color.DARK_GRAY);
        Picture photo = photograph(width / 5, height / 5);
        image.setRGB(width * 3 / 5, height * 3 / 4, photo.width(), photo.height(), photo.pixels(), 0, photo.width());
        return new Picture(width, height, image.getRGB(0, 0, width, height, null, 0, width));
    }

    /** Smooth colours with grain, which no lossless encoding packs well. */
    public static Picture photograph(int width, int height) {
        Random grain = new Random(1);
        return new Picture(
                width,
                height,
                IntStream.range(0, width * height)
                        .map(index -> {
                            double across = Math.sin(index % width / 90.0);
                            double down = Math.cos(index / width / 70.0);
                            int light = 120 + grain.nextInt(8);
                            return Picture.rgb((byte) (light + 100 * across), (byte) (light + 100 * down), (byte)
                                    (light + 100 * across * down));
                        })
                        .toArray());
    }

    private static void window(Graphics2D pen, int x, int y, int width, int height, Color paper, Color ink) {
        Random words = new Random(x);
        pen.setClip(x, y, width, height);
        pen.setColor(paper);
        pen.fillRect(x, y, width, height);
        pen.setColor(ink);
        for (int baseline = y + 18; baseline < y + height; baseline += 18) {
            pen.drawString(
                    words.ints(words.nextInt(20), 0, 1 << 24)
                            .mapToObj(word -> Integer.toString(word, 36))
                            .collect(Collectors.joining(" ")),
                    x + 8,
                    baseline);
        }
    }
}
