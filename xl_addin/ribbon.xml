<?xml version="1.0" encoding="UTF-8"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="canact" label="canact">
        <group id="workbooks" tag="Workbooks|Classeurs" getLabel="CanactRibbon.OnLabel">
          <!-- The build adds a button per template. -->
          <menu id="new.en" label="New, in English" size="large" imageMso="FileNew"/>
          <menu id="new.fr" label="Nouveau, en français" size="large" imageMso="FileNew"/>
          <button id="fill" size="large" imageMso="ImportTextFile"
                  tag="Fill the capital form|Remplir le formulaire de capital"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnFill"/>
        </group>
        <group id="formulas" tag="Formulas|Formules" getLabel="CanactRibbon.OnLabel">
          <button id="explain" size="large" imageMso="ErrorChecking"
                  tag="Explain errors|Expliquer les erreurs"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnExplain"/>
          <button id="repair" size="large" imageMso="EditLinks"
                  tag="Repair formulas|Réparer les formules"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnRepair"/>
          <button id="freeze" size="large" imageMso="PasteValues"
                  tag="Freeze for filing|Figer pour le dépôt"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnFreeze"/>
        </group>
        <group id="help" tag="Help|Aide" getLabel="CanactRibbon.OnLabel">
          <button id="check" size="large" imageMso="Help"
                  tag="Check the install|Vérifier l’installation"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnCheck"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
