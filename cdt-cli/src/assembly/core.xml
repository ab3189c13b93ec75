<?xml version="1.0" encoding="UTF-8"?>
<!-- The one definition of the core, which the core archive and the Python and R packages all carry. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>core</id>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>src/main/dist/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>src/main/dist/core.md</source>
      <destName>README.md</destName>
    </file>
    <file>
      <source>${project.basedir}/../LICENSE</source>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <excludes>
        <exclude>dev.cdt:teacher-meta</exclude>
        <exclude>dev.cdt:teacher-rboost</exclude>
        <exclude>org.duckdb:duckdb_jdbc</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
