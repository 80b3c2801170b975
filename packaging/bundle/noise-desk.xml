<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-noise-desk">
    <comment>Noise Desk project</comment>
    <comment xml:lang="de">Noise-Desk-Projekt</comment>
    <sub-class-of type="application/zip"/>
    <icon name="noise-desk"/>
    <glob pattern="*.noisedesk"/>
  </mime-type>
</mime-info>
