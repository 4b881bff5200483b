<?xml version="1.0" encoding="UTF-8"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="canact" label="canact">
        <group id="workbooks" tag="Workbooks|Classeurs" getLabel="CanactRibbon.OnLabel">
          <!-- The build adds a button per template. -->
          <menu id="new.en" label="New, in English" size="large" imageMso="FileNew"/>
          <menu id="new.fr" label="Nouveau, en français" size="large" imageMso="FileNew"/>
        </group>
        <!-- cli/jobs.py has the questions that each job asks. -->
        <group id="jobs" tag="Calculate|Calculer" getLabel="CanactRibbon.OnLabel">
          <menu id="capital" size="large" imageMso="ImportTextFile"
                tag="Capital|Capital" getLabel="CanactRibbon.OnLabel">
            <button id="job.inspect"
                    tag="Inspect a policy file|Examiner un fichier de polices"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.capital-final"
                    tag="Fill the capital form|Remplir le formulaire de capital"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.capital-survey-1"
                    tag="Fill the first survey|Remplir le premier sondage"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.capital-survey-2"
                    tag="Fill the second survey|Remplir le deuxième sondage"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.capital-into"
                    tag="Fill a started form|Remplir un formulaire commencé"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.licat"
                    tag="LICAT insurance risk|Risque d’assurance du TSAV"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.simulate-file"
                    tag="Simulate my policies|Simuler mes polices"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.simulate-case"
                    tag="Simulate a portfolio of annex A|Simuler un portefeuille de l’annexe A"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
          </menu>
          <menu id="scales" size="large" imageMso="TableInsert"
                tag="Scales|Échelles" getLabel="CanactRibbon.OnLabel">
            <button id="job.scale-build"
                    tag="Build a scale|Construire une échelle"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.scale-backtest"
                    tag="Backtest the method|Tester la méthode a posteriori"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.scale-import"
                    tag="Import the official MI-2017|Importer l’échelle MI-2017 officielle"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
            <button id="job.scale-undo"
                    tag="Undo the import|Annuler l’importation"
                    getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
          </menu>
          <button id="job.scenarios" size="large" imageMso="ChartTrendline"
                  tag="Interest scenarios|Scénarios de taux d’intérêt"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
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
          <button id="portable" size="large" imageMso="FileSendAsAttachment"
                  tag="Make portable|Rendre portable"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnPortable"/>
        </group>
        <group id="help" tag="Help|Aide" getLabel="CanactRibbon.OnLabel">
          <button id="job.validate" size="large" imageMso="AcceptInvitation"
                  tag="Validate|Valider"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnJob"/>
          <button id="check" size="large" imageMso="Help"
                  tag="Check the install|Vérifier l’installation"
                  getLabel="CanactRibbon.OnLabel" onAction="CanactRibbon.OnCheck"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
