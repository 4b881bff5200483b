Option Explicit

Private WithEvents host As Application
Private described As Boolean

Private Sub Workbook_Open()
    Set host = Application
    DescribeOnce
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

Private Sub host_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    On Error Resume Next ' never interrupt someone's typing
    RenameInCells Target
End Sub

' Excel refuses descriptions while no workbook is visible, as at start-up. So try until it accepts.
Private Sub DescribeOnce()
    If described Then Exit Sub
    On Error Resume Next
    DescribeFunctions
    described = (Err.Number = 0)
    ThisWorkbook.Saved = True
End Sub
