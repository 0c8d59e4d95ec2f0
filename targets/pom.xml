<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.singlet</groupId>
    <artifactId>singlet</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>singlet-targets</artifactId>
  <description>The noise target: its layout, its PDF and PNG, and finding it in a photo.</description>

  <dependencies>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-imaging</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.pdfbox</groupId>
      <artifactId>pdfbox</artifactId>
    </dependency>
  </dependencies>
</project>
