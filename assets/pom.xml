<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.virtloom</groupId><artifactId>virtloom</artifactId><version>1.0.0</version></parent>

  <artifactId>virtloom-assets</artifactId>
  <description>Stylesheets, icons, message bundles and demo hosts.</description>
</project>
