package org.virtloom.connection.console.display;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Text;

/** Pictures as files: libvirt's screenshots come as PPM or PNG, and ours are saved as PNG. */
public final class Pictures {
    private static final Pattern PPM_HEADER = Pattern.compile("P6\\s+(\\d{1,5})\\s+(\\d{1,5})\\s+255\\s");
    private static final int LONGEST_HEADER = 40;

    private Pictures() {}

    public static Picture read(byte[] file) {
        Picture picture = readWithAlpha(file);
        int[] pixels = picture.pixels();
        Arrays.setAll(pixels, index -> pixels[index] | Picture.OPAQUE);
        return picture;
    }

    /** Keeps transparency, which screenshots never have. */
    public static Picture readWithAlpha(byte[] file) {
        try {
            Matcher ppm = PPM_HEADER.matcher(
                    new String(file, 0, Math.min(file.length, LONGEST_HEADER), StandardCharsets.ISO_8859_1));
            return ppm.lookingAt()
                    ? ppm(file, Integer.parseInt(ppm.group(1)), Integer.parseInt(ppm.group(2)), ppm.end())
                    : png(file);
        } catch (IOException | RuntimeException e) {
            throw new ExplainedException(Text.of("console.badScreenshot"), e.getMessage());
        }
    }

    public static byte[] toPng(Picture picture) throws IOException {
        return toPng(picture, BufferedImage.TYPE_INT_RGB);
    }

    public static byte[] toPngWithAlpha(Picture picture) throws IOException {
        return toPng(picture, BufferedImage.TYPE_INT_ARGB);
    }

    private static byte[] toPng(Picture picture, int type) throws IOException {
        BufferedImage image = new BufferedImage(picture.width(), picture.height(), type);
        image.getRaster().setDataElements(0, 0, picture.width(), picture.height(), picture.pixels());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        }
        return bytes.toByteArray();
    }

    private static Picture ppm(byte[] file, int width, int height, int start) throws IOException {
        requireSane(width, height);
        if (file.length - start < 3 * width * height) {
            throw new EOFException("the picture is cut short");
        }
        int[] pixels = new int[width * height];
        for (int index = 0, at = start; index < pixels.length; index++, at += 3) {
            pixels[index] = Picture.rgb(file[at], file[at + 1], file[at + 2]);
        }
        return new Picture(width, height, pixels);
    }

    private static Picture png(byte[] file) throws IOException {
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            reader.setInput(in, true, true);
            int width = reader.getWidth(0);
            int height = reader.getHeight(0);
            requireSane(width, height);
            int[] pixels = reader.read(0).getRGB(0, 0, width, height, null, 0, width);
            return new Picture(width, height, pixels);
        } finally {
            reader.dispose();
        }
    }

    private static void requireSane(int width, int height) throws WireException {
        if (!Picture.isSane(width, height)) {
            throw new WireException("the picture claims to be " + width + " by " + height + " pixels");
        }
    }
}
