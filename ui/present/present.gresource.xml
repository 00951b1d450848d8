<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/present">
    <file>app-deck.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
