<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.singlet</groupId>
    <artifactId>singlet</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>singlet-calibration</artifactId>
  <description>Shots of a target in, lens profile out.</description>

  <dependencies>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-targets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.singlet</groupId>
      <artifactId>singlet-lens-profiles</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
