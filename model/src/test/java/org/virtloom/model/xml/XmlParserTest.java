package org.virtloom.model.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.text.InputException;

@Tag("xml")
class XmlParserTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8,UTF-8",
        "UTF-16,UTF-8",
        "UTF-16LE,UTF-16",
        "UTF-8,UTF-16",
        "ISO-8859-1,latin1",
        "windows-1252,windows-1252"
    })
    void filesAreReadAsTheyWereReallySaved(String savedAs, String declared) throws InputException {
        byte[] file = ("\r\n<?xml version='1.0' encoding='" + declared + "'?>\r\n<name>größe</name>")
                .getBytes(Charset.forName(savedAs));
        assertThat(XmlParser.parse(file).text()).isEqualTo("größe");
    }

    @Test
    void anUndeclaredCodePageIsNotGuessed() {
        assertThatThrownBy(() -> XmlParser.parse("<a>\nö</a>".getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageStartingWith("line 2: this line is not UTF-8");
    }

    @Test
    void errorsNameTheirLine() {
        assertThatThrownBy(() -> XmlParser.parse("\n<a>\n<b></a>"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("line 3: ");
    }

    @Test
    void doctypesAndEndlessDepthAreRefused() {
        assertThatThrownBy(() -> XmlParser.parse("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>"))
                .hasMessageContaining("DOCTYPE is not allowed");
        assertThatThrownBy(() -> XmlParser.parse("<a>".repeat(300) + "</a>".repeat(300)))
                .isInstanceOf(InputException.class);
    }

    @Test
    void textIsEscapedOnceAndTheUnknownSurvives() throws InputException {
        XmlElement root = XmlParser.parse("<a><x:b xmlns:x='urn:x' k='1&#10;2'/><!-- note --></a>");
        root.ensure("b").setText("a&b <i> &amp;");
        XmlElement again = XmlParser.parse(root.toXml());
        assertThat(again.childText("b")).contains("a&b <i> &amp;");
        assertThat(again.children("urn:x", "b").get(0).attribute("k")).contains("1\n2");
        assertThat(again.toXml()).contains("<!-- note -->");
    }
}
