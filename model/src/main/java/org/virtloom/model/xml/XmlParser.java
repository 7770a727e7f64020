package org.virtloom.model.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.HeapRoom;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** The one place that parses XML: no DTDs, no external entities, bounded depth and size. */
public final class XmlParser {
    private static final String DEEPEST_ELEMENT = "256";
    private static final int MOST_TAGS = 3_000_000;
    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)[\"']");

    // Setting up a parser costs more than parsing a domain with it.
    private static final ThreadLocal<DocumentBuilder> BUILDER = ThreadLocal.withInitial(XmlParser::newBuilder);

    private XmlParser() {}

    public static XmlElement parse(String xml) throws InputException {
        if (xml.length() > MOST_TAGS && xml.chars().filter(unit -> unit == '<').count() > MOST_TAGS) {
            throw new InputException(Text.of("files.tooManyTags", MOST_TAGS));
        }
        // XML forbids blank lines before the declaration, but they are a common mistake. Line numbers stay correct.
        String text = xml.stripLeading();
        long skippedLines = xml.substring(0, xml.length() - text.length())
                .chars()
                .filter(unit -> unit == '\n')
                .count();
        try {
            return new XmlElement(
                    BUILDER.get().parse(new InputSource(new StringReader(text))).getDocumentElement());
        } catch (SAXException | IOException e) {
            long line =
                    skippedLines + (e instanceof SAXParseException located ? Math.max(1, located.getLineNumber()) : 1);
            String cause = String.valueOf(e.getMessage());
            throw new InputException(Text.of(
                    "files.badXml", line, cause.contains("disallow-doctype-decl") ? Text.of("files.doctype") : cause));
        }
    }

    /** Parses what a daemon or Virtloom itself wrote. */
    public static XmlElement parseTrusted(String xml) {
        try {
            return parse(xml);
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** The root of a new, empty document. */
    public static XmlElement newElement(String name) {
        return parseTrusted("<" + name + "/>");
    }

    /** Parses a saved file. The detected encoding overrides the declared one, which editors do not update. */
    public static XmlElement parse(byte[] file) throws InputException {
        DecodedText decoded = DecodedText.of(new HeapRoom().take(file, HeapRoom.Format.XML));
        int unreadable = decoded.text().indexOf('\uFFFD');
        if (unreadable < 0 || !decoded.charset().equals(UTF_8) || isUtf8(file)) {
            return parse(decoded.text());
        }
        Matcher declared = DECLARED_ENCODING.matcher(decoded.text());
        if (declared.lookingAt() && isOtherCharset(declared.group(1))) {
            return parse(new String(file, Charset.forName(declared.group(1))));
        }
        long line = decoded.text().substring(0, unreadable + 1).lines().count();
        throw new InputException(Text.of("files.badXml", line, Text.of("files.notUtf8")));
    }

    private static boolean isOtherCharset(String name) {
        return Charset.availableCharsets().values().stream()
                .filter(charset -> !charset.name().startsWith("UTF"))
                .anyMatch(charset -> charset.name().equalsIgnoreCase(name)
                        || charset.aliases().stream().anyMatch(name::equalsIgnoreCase));
    }

    private static boolean isUtf8(byte[] bytes) {
        return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
    }

    private static DocumentBuilder newBuilder() {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);
            factory.setAttribute("jdk.xml.maxElementDepth", DEEPEST_ELEMENT);
            DocumentBuilder builder = factory.newDocumentBuilder();
            // Without a handler the parser also prints each error.
            builder.setErrorHandler(new DefaultHandler());
            return builder;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's XML parser lacks a standard feature", e);
        }
    }
}
