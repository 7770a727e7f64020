<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.virtloom</groupId><artifactId>virtloom</artifactId><version>1.0.0</version></parent>

  <artifactId>virtloom-model</artifactId>
  <description>Immutable values and pure logic.</description>

  <dependencies>
    <dependency><groupId>org.virtloom</groupId><artifactId>virtloom-assets</artifactId></dependency>
    <dependency><groupId>io.github.java-diff-utils</groupId><artifactId>java-diff-utils</artifactId></dependency>
  </dependencies>
</project>
