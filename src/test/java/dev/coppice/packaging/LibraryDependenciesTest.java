package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;

/** {@link JarsIT} shows that these are enough for a program that uses the library. */
class LibraryDependenciesTest {
  @Test
  void aUserInheritsKafkasClientAvroAndJacksonWithTheirLoggingApiAndAnnotations() throws Exception {
    NodeList inherited =
        (NodeList)
            XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(
                    "/project/dependencies/dependency[not(optional='true' or scope='test' or scope='provided')]/artifactId",
                    DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse("pom.xml"),
                    XPathConstants.NODESET);
    assertThat(
            IntStream.range(0, inherited.getLength())
                .mapToObj(i -> inherited.item(i).getTextContent()))
        .containsExactlyInAnyOrder(
            "kafka-clients", "avro", "jackson-databind", "slf4j-api", "jspecify");
  }
}
